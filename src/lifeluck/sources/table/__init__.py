"""The typed table: one set of rules for what a cell is, for models, records and exclusion lists."""
