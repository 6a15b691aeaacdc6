"""Logistic regression with random intercepts, which may be nested."""
