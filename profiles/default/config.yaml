# Snakemake applies this to every run, under any profile that is named.
__use_yte__: true # lets a key that begins with ?if make a choice
__definitions__:
  - from importlib.metadata import version
  - from packaging.version import Version

rerun-incomplete: true # redo what a killed run left unfinished
scheduler: greedy # the default solver takes longer than most of these jobs

# An older Snakemake would stop at this option, before the Snakefile could say what to do.
?if Version(version("snakemake")) >= Version("9.27"):
  report-metadata: report.yaml # with it, --report opens on its description and not on the rule graph
