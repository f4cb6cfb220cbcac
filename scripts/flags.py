"""Reasons to doubt the kept models."""

from lifeluck.pipeline.jobs import job

with job(snakemake.log, snakemake.output):
    from lifeluck.base.tidy import read_table, write_table
    from lifeluck.screening.flags import flags
    from lifeluck.sources import store

    kept = snakemake.input.kept
    starts = range(0, store.count(kept), store.CHUNK)
    models = (model for k in starts for model in store.load_models(kept, k, k + store.CHUNK))
    write_table(flags(models, read_table(snakemake.input.luck)), snakemake.output.flags)
