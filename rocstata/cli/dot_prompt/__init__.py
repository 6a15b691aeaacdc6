"""The dot prompt: reading commands from a terminal or a pipe, and running them in one session."""
