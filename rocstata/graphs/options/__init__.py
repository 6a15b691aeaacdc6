"""Stata's graph options, as changes to a graph's description."""
