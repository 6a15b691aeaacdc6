"""A Dataset to the bytes of a file."""
