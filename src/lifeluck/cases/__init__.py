"""The papers' worked examples.

A module's `tables(parameters, records, seed)` makes its result tables, by name, from a file in
`workflow/cases/` and from the records of the source that the file names.
"""
