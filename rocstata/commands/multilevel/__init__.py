"""Logistic models with random intercepts: `melogit`, `meqrlogit`, `xtmelogit` and `xtlogit`."""
