"""Figures. They draw from result tables and compute nothing new.

A module's `FIGURES` maps a figure's name to a function from tables, by name, to the figure.
"""
