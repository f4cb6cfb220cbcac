# lifeluck: `snakemake --cores N` regenerates five papers. Change config.yaml, not this file.

import os
import sys

from snakemake.exceptions import WorkflowError
from snakemake.utils import min_version

# This comes first, as the rest may not even be read by an old Snakemake or its Python.
try:
    min_version("9.27")
except WorkflowError:
    print(
        "Error: lifeluck needs Snakemake 9.27 or later, and this one is older.\n"
        "Run this instead, in lifeluck's folder (on Windows, write `python run` for `./run`):\n"
        "  ./run snakemake --cores 2          installs Snakemake and the packages into .venv\n"
        "Or update Snakemake, and run:\n"
        "  snakemake --cores 2 --sdm conda    has conda install the packages",
        file=sys.stderr,
        flush=True,
    )
    os._exit(1)  # Snakemake would add a traceback to any exception


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"
include: "workflow/rules/sources.smk"
include: "workflow/rules/screening.smk"
include: "workflow/rules/luck.smk"
include: "workflow/rules/comparative.smk"
include: "workflow/rules/drivers.smk"
include: "workflow/rules/findings.smk"
include: "workflow/rules/figures.smk"
include: "workflow/rules/cases.smk"
include: "workflow/rules/pages.smk"
include: "workflow/rules/snapshot.smk"
include: "workflow/rules/summary.smk"


running.offer_default_target(workflow, rules.all.rule.name, IS_MODULE)
