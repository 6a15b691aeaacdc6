"""Regression models, and the maximizer that fits them."""
