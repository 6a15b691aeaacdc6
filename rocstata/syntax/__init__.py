"""Text to a parsed command. Nothing here imports NumPy, so that a syntax error answers at once."""
