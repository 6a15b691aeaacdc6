"""Sessions: running lines, do-files and logs."""
