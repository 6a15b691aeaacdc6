"""A graph's description as a Matplotlib figure. Only this package imports Matplotlib."""
