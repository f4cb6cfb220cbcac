"""Decide which records a study keeps, and say why not for every other."""
