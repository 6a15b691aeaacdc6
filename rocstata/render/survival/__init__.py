"""The output of the commands for times to an event."""
