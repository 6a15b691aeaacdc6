"""The output of the ROC commands, and of those on a test's accuracy."""
