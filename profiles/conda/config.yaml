# snakemake --cores 2 --profile profiles/conda
# The same as --sdm conda: jobs run in envs/environment.yaml, which conda installs the first time.
software-deployment-method: [conda]
