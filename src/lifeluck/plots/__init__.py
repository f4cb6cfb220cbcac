"""The look of every figure, and drawings that take plain tables and arrays."""
