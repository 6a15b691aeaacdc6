"""The commands that show the data or stored results, and change neither."""
