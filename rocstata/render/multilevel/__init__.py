"""The output of the logistic models with random intercepts."""
