"""`egen` and its functions."""
