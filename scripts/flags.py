"""Reasons to doubt the kept models."""

from lifeluck.base.tidy import read_table, write_table
from lifeluck.pipeline.jobs import job
from lifeluck.screening.flags import flags
from lifeluck.sources import store

with job(snakemake.log, snakemake.output):
    kept = snakemake.input.kept
    starts = range(0, store.count(kept), store.CHUNK)
    models = (model for k in starts for model in store.load_models(kept, k, k + store.CHUNK))
    write_table(flags(models, read_table(snakemake.input.luck)), snakemake.output.flags)
