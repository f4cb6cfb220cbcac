"""For the checks of other platforms: compare each table of one folder with that of another."""

import sys
from pathlib import Path

import pandas as pd

found, expected = Path(sys.argv[1]), Path(sys.argv[2])
names = [path.name for path in sorted(found.glob("*.csv"))]
if not names:
    sys.exit(f"{found} has no tables")
identical = 0
for name in names:
    # The last digits depend on the libraries that do the linear algebra.
    tables = pd.read_csv(found / name), pd.read_csv(expected / name)
    pd.testing.assert_frame_equal(*tables, rtol=1e-6, atol=1e-8, obj=name)
    if (found / name).read_bytes() == (expected / name).read_bytes():
        identical += 1
print(f"All {len(names)} tables agree to six digits, and {identical} byte for byte.")
