"""The statistical computations. They take arrays and return arrays or immutable records, with NaN for missing."""
