"""Models in text files and workbooks, as people really save them."""
