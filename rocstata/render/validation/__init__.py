"""The tables and sentences of the validation commands."""
