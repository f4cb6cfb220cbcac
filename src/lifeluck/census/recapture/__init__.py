"""Survival and moves from capture histories, in which the living are not always seen."""
