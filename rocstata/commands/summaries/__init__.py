"""The commands that show, summarize or check the data, and those that show stored results."""
