"""Writers of the tables, figures and sentences of `results/document.py`: one for each format, knowing no command."""
