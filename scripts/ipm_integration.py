"""The luck of the kept IPMs under both integration rules."""

from lifeluck.pipeline.jobs import job

with job(snakemake.log, snakemake.output):
    from lifeluck.base.tidy import write_table
    from lifeluck.comparative.ipm_integration import integration_effect
    from lifeluck.screening.settings import Screening
    from lifeluck.sources import store

    path, settings = snakemake.input.kept, Screening(**snakemake.params.screening)
    starts = range(0, store.count(path), store.CHUNK)
    kept = (record for k in starts for record in store.load(path, k, k + store.CHUNK))
    write_table(integration_effect(kept, settings), snakemake.output.ipm_integration)
