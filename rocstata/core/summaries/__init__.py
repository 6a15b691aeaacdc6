"""Descriptive statistics, and tests on tables of counts."""
