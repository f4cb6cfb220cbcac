"""As `sitecustomize`, this notes which of the package's files each job has really imported."""

import atexit
import json
import os
import sys


def record():
    job = getattr(sys.modules["__main__"], "snakemake", None)
    if job is None or not hasattr(job, "rule"):
        return
    modules = [module for name, module in sys.modules.items() if name.split(".")[0] == "lifeluck"]
    entry = {
        "rule": job.rule,
        "script": os.path.basename(sys.argv[0]).partition(".")[2],  # run as tmpXYZ.NAME.py
        "fingerprint": job.params.get("code"),
        "files": [module.__file__ for module in modules],
    }
    with open(os.path.join(os.path.dirname(__file__), f"{os.getpid()}.json"), "w") as file:
        json.dump(entry, file)


atexit.register(record)
