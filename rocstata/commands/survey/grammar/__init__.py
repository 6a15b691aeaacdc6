"""The syntax of the survey commands."""
