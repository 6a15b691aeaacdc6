"""The dots and tables of a bootstrap."""
