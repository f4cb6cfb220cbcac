# snakemake --profile profiles/slurm
# Add your site's names: --default-resources slurm_account=NAME slurm_partition=NAME
executor: slurm
jobs: 100
local-cores: 2 # downloads and tiny jobs run on the submitting node
retries: 2 # each with twice the memory and time
latency-wait: 60 # seconds for a shared file system to show a new file
keep-going: true

# Where Slurm keeps no accounts, sacct fails, and Snakemake would go on asking it for ever.
__use_yte__: true # lets a key that begins with ?if make a choice
__definitions__:
  - from subprocess import getoutput
?if "accounting storage is disabled" in getoutput("timeout 20 sacct --noheader --jobs 1"):
  slurm-status-command: squeue
