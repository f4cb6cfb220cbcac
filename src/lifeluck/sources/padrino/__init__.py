"""PADRINO: integral projection models stored as tables of formulas."""
