"""The ROC curve and the accuracy of a test."""
