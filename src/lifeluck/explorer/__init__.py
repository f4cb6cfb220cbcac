"""A study as one page that works offline."""
