"""Parsing the text of a command. Nothing here imports NumPy, so that a syntax error is reported at once."""
