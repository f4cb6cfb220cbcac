"""Intervals for the luck of one batch of models."""

from lifeluck.pipeline.jobs import job

with job(snakemake.log, snakemake.output):
    from lifeluck.base.tidy import write_table
    from lifeluck.comparative.uncertainty import intervals
    from lifeluck.sources.store import load_models

    models = load_models(snakemake.input.kept, snakemake.wildcards.start, snakemake.wildcards.stop)
    table = intervals(models, seed=snakemake.params.seed, **snakemake.params.options)
    write_table(table, snakemake.output[0])
