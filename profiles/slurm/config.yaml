# snakemake --profile profiles/slurm
# Add your site's names: --default-resources slurm_account=NAME slurm_partition=NAME
executor: slurm
jobs: 100
local-cores: 2 # downloads and tiny jobs run on the submitting node
retries: 2 # each with twice the memory and time
latency-wait: 60 # seconds for a shared file system to show a new file
keep-going: true
