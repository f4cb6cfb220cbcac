"""Matrices whose cells are formulas of parameters that were estimated elsewhere."""
