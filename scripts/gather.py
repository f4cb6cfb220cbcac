"""Join the parts of a table."""

from lifeluck.base.files import concatenate
from lifeluck.pipeline.jobs import job

with job(snakemake.log, snakemake.output):
    concatenate(snakemake.input, snakemake.output[0])
