"""Entry points: words and flags in, exit status out."""
