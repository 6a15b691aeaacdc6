"""The output of the commands that summarize data or list stored results."""
