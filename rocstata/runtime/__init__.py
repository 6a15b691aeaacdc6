"""What a session holds. Nothing here knows a command."""
