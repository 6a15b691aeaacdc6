"""Macros, scalars, matrices, settings, and the other commands about the run itself."""
