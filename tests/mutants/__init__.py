"""Measuring how many small changes to the source the tests catch. `make mutants` runs it."""
