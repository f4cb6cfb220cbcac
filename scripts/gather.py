"""Join the parts of a table."""

from lifeluck.pipeline.jobs import job

from lifeluck.base.files import concatenate

with job(snakemake.log, snakemake.output):
    concatenate(snakemake.input, snakemake.output[0])
