"""The output of regression models, and of the commands that follow them."""
