"""Regression models, and the commands that follow a fit."""
