"""Results to text or JSON."""
