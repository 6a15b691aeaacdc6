"""The option table of each command. Nothing here imports NumPy, so that --help answers at once."""
