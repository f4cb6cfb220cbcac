"""Intervals for the luck of one batch of models."""

from lifeluck.base.tidy import write_table
from lifeluck.comparative.uncertainty import intervals
from lifeluck.pipeline.jobs import job
from lifeluck.sources.store import load_models

with job(snakemake.log, snakemake.output):
    models = load_models(snakemake.input.kept, snakemake.wildcards.start, snakemake.wildcards.stop)
    table = intervals(models, seed=snakemake.params.seed, **snakemake.params.options)
    write_table(table, snakemake.output[0])
