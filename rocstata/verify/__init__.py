"""Rerunning the commands of a Stata log, and comparing what they print with what Stata printed."""
