"""The Dataset, its files, expressions over it, and the estimation sample."""
