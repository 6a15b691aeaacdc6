"""Unquoted Stata lines and tab completion at an interactive prompt."""
