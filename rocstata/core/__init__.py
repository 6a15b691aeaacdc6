"""The statistics: arrays in, arrays or immutable records out. Missing is NaN here."""
