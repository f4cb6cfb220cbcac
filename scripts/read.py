"""Save the records of a user's own files, or simulated ones."""

from lifeluck.pipeline.jobs import job
from lifeluck.pipeline.records import own_records
from lifeluck.sources import store

with job(snakemake.log, snakemake.output):
    name, params = snakemake.wildcards.source, snakemake.params
    store.save_records(own_records(name, params.source, params.seed), snakemake.output[0])
