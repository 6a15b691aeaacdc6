"""Stata's ROC commands, with Stata's own digits."""

__version__ = "0.1.0"
