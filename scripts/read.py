"""Save the records of a user's own files, or simulated ones."""

from lifeluck.pipeline.jobs import job

with job(snakemake.log, snakemake.output):
    from lifeluck.pipeline.records import own_records
    from lifeluck.sources import store

    name, params = snakemake.wildcards.source, snakemake.params
    store.save_records(own_records(name, params.source, params.seed), snakemake.output[0])
