"""`python -m lifeluck`"""

from lifeluck.cli import main

raise SystemExit(main())
