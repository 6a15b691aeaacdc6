"""The `bootstrap` prefix, and the commands that show a bootstrap again."""
