"""Find, read and store models."""
