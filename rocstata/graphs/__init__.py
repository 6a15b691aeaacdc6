"""Drawing results as figures."""
