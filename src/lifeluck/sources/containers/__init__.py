"""Open text, workbooks, R and MATLAB files and DataFrames, as named sheets and matrices."""
