"""The syntax of the resampling commands. Nothing here imports NumPy."""
