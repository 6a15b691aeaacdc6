"""What this family's commands accept. Nothing here imports NumPy, so that --help answers at once."""
