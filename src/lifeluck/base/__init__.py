"""What every layer shares: measures, errors and warnings, arrays, tables and safe writing."""
