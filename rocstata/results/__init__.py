"""What each command found, and its r() and e()."""
