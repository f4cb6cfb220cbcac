"""Recognise models in sheets and matrices, whichever container they came from."""
