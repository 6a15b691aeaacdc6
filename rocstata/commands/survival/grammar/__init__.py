"""The syntax of the commands for times to an event."""
