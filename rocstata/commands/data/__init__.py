"""The commands that change the data in memory."""
