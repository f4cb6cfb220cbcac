# snakemake --profile profiles/generic
# For PBS as it stands. For another scheduler, swap in its lines. Run time is in minutes.
executor: cluster-generic
cluster-generic-submit-cmd: >-
  qsub -V -j oe -o logs -l select=1:ncpus={threads}:mem={resources.mem_mb}mb
  -l walltime=$(({resources.runtime} * 60))
# SGE: qsub -V -cwd -terse -j y -o logs -pe smp {threads} -l h_vmem={resources.mem_mb}M -l h_rt=$(({resources.runtime} * 60))
# LSF: bsub -o logs/%J.out -n {threads} -R 'rusage[mem={resources.mem_mb}]' -W {resources.runtime}

# Without this, the run would wait for ever for a job that the scheduler has killed.
cluster-generic-status-cmd: sh "$LIFELUCK_PROJECT/profiles/generic/status" pbs # or sge, or lsf
cluster-generic-cancel-cmd: qdel # LSF: cancel-lsf
jobs: 100
local-cores: 2 # downloads and tiny jobs run on the submitting node
retries: 2 # each with twice the memory and time
latency-wait: 60 # seconds for a shared file system to show a new file
keep-going: true
