"""The state of a session: its data, settings, results and open files. Nothing here depends on a particular command."""
