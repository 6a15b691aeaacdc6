"""The ROC analyses, and the commands that follow them."""
