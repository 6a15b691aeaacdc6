"""Laying out results as text, JSON or documents."""
