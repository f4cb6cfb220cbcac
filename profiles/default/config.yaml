# Snakemake applies this to every run, under any profile that is named.
rerun-incomplete: true # redo what a killed run left unfinished
scheduler: greedy # the default solver takes longer than most of these jobs
report-metadata: report.yaml # with it, --report opens on its description and not on the rule graph
