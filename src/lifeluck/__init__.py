"""Measure luck in the lives of plants and animals from structured population models.

>>> import lifeluck as ll
>>> model = ll.Model(U=[[0.2, 0.0], [0.4, 0.8]], F=[[0.0, 1.5], [0.0, 0.0]])
>>> round(ll.partition(model).mean, 2)
3.75
"""

import lazy_loader

__version__ = "1.0.0"

# The names in __init__.pyi load on first use, so that the command and each job start quickly.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
