"""What every layer shares: the input error, arrays, safe writing, tables and column names."""
