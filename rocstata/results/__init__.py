"""The result of each command, as plain values, with the r() and e() that it stores."""
