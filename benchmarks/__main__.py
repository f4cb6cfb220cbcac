"""./run python benchmarks [NAME...] prints the rows of docs/benchmarks.md, from the databases."""

import os

os.environ["OMP_NUM_THREADS"] = "1"  # before NumPy loads

import sys
import warnings

import drivers
import estimates
import jobs
import large
import library
import populations
import recapture
import records
import released

import lifeluck as ll

BENCHMARKS = {
    "released_library": released.library,
    "released_workflow": released.workflow,
    "jobs": jobs.short_job,
    "luck": library.luck,
    "reading": library.reading,
    "ipms": library.ipms,
    "distributions": library.distributions,
    "cases": library.cases,
    "traits": library.traits,
    "scale": library.scale,
    "choices": library.choices,
    "drivers": drivers.drivers,
    "populations": populations.populations,
    "posterior": estimates.posterior,
    "records": records.records,
    "recapture": recapture.recapture,
    "large": large.studies,
}
unknown = set(sys.argv[1:]) - set(BENCHMARKS)
if unknown:
    sys.exit(f"unknown benchmark {unknown.pop()}: use {', '.join(BENCHMARKS)}")
warnings.simplefilter("ignore", ll.InputWarning)  # the databases have faults of their own
try:
    for name in sys.argv[1:] or BENCHMARKS:
        for task, result in BENCHMARKS[name]():
            print(f"| {task} | {result} |", flush=True)
except ll.InputError as error:
    sys.exit(str(error))
