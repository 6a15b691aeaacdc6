"""Survey data: `svyset` and the `svy:` prefix."""
