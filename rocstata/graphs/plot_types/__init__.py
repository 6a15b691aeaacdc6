"""The plot types of twoway and addplot(): from what was typed, and the data, to plots."""
