"""Whole-process timings, side by side with R and Python. Run them with `make bench`."""
