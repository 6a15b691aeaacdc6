"""Validating a prediction model: rocvalidate, and the commands that Stata's users type for parts of it."""
