"""One module per command: its checks, its call into core, and what it prints and stores."""
