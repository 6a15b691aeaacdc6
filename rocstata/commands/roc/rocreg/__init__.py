"""The official rocreg, and the commands that follow it."""
