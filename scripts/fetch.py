"""Find or download a pinned database, and save its records."""

from lifeluck.pipeline.jobs import job

with job(snakemake.log, snakemake.output):
    from lifeluck.pipeline.records import fetched_records
    from lifeluck.sources import store

    name, params = snakemake.wildcards.source, snakemake.params
    store.save_records(fetched_records(name, params.source, params.finder), snakemake.output[0])
