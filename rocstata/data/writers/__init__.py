"""Writing a Dataset as the bytes of a file."""
