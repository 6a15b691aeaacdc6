"""What several families of commands share. Nothing here is a command, or imports a family."""
