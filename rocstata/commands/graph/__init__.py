"""The commands that draw, keep and export graphs."""
