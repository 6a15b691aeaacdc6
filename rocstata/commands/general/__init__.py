"""The general commands that a do-file needs around its analyses."""
