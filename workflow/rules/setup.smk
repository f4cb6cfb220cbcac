# Find the package, and stop cleanly on bad input.

import os
import sys
from pathlib import Path

PROJECT = Path(str(workflow.current_basedir)).parents[1].resolve()

# The code beside this workflow is used, installed or not.
if (PROJECT / "src/lifeluck").is_dir():
    sys.path.insert(0, str(PROJECT / "src"))

from lifeluck.errors import InputError
from lifeluck.pipeline import code, settings


def checked(function, *arguments):
    """Stop with the message alone if the user's input is at fault."""
    try:
        return function(*arguments)
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr, flush=True)
        os._exit(1)  # Snakemake would add a traceback to any exception


code.share_with_jobs()
