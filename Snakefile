# lifeluck: `snakemake --cores N` regenerates five papers. Change config.yaml, not this file.

from snakemake.utils import min_version

min_version("9.27")


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"
include: "workflow/rules/sources.smk"
include: "workflow/rules/screening.smk"
include: "workflow/rules/luck.smk"
include: "workflow/rules/comparative.smk"
include: "workflow/rules/drivers.smk"
include: "workflow/rules/figures.smk"
include: "workflow/rules/cases.smk"
include: "workflow/rules/pages.smk"
include: "workflow/rules/snapshot.smk"
include: "workflow/rules/summary.smk"


running.offer_default_target(workflow, rules.all.rule.name)
