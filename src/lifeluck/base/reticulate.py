"""Matrices that come from R through reticulate, which leaves their row and column names in R."""

import sys
from typing import Any

NAMES_IN_R = "function(x) list(as.list(rownames(x)), as.list(colnames(x)))"


def with_dimnames(matrix: Any) -> Any:
    """Return an R matrix that has names as a DataFrame with them, and anything else as it is."""
    if "rpytools" not in sys.modules:  # reticulate's own module
        return matrix
    # The array shares the memory of R's matrix, and keeps that matrix as its `base`.
    in_r = getattr(matrix, "base", None)
    if not repr(in_r).startswith('<capsule object "r_object"') or matrix.ndim != 2:
        return matrix
    r = sys.modules["__main__"].r  # reticulate's way to call R
    rows, columns = r[NAMES_IN_R](in_r)
    if not rows and not columns:
        return matrix
    import pandas as pd

    return pd.DataFrame(matrix, index=rows or None, columns=columns or None)
