"""The statistics: arrays in, frozen dataclasses out. Missing is NaN here."""
