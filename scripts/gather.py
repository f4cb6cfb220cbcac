"""Join the parts of a table."""

from lifeluck.pipeline.jobs import job

with job(snakemake.log, snakemake.output):
    from lifeluck.base.files import concatenate

    concatenate(snakemake.input, snakemake.output[0])
