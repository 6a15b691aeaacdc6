"""How well predicted risks agree with outcomes: measures, curves, and their correction for overfitting."""
