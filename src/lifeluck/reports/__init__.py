"""Reports: each answer is a section of numbers, which renders as text, HTML, JSON or CSV.

`section.py` says what a section holds, and the modules `as_*` render any sections together.
"""
