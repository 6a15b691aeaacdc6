"""The data's own values as text, and the messages of the commands that change them."""
