"""Statistics across models and taxa. Each function turns tables or models into a table."""
