"""Life tables: a row for each age, with a measure of survival and one of fertility."""
