"""Whole-process timings, side by side with R. Run them with `make bench`."""
