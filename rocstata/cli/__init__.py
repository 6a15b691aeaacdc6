"""The command line: reading the shell's words and flags, running them, and giving an exit status."""
