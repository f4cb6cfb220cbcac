"""Environmental luck across the kept populations."""

from lifeluck.pipeline.jobs import job

with job(snakemake.log, snakemake.output):
    from lifeluck.base.tidy import write_table
    from lifeluck.comparative.environments import environmental_luck
    from lifeluck.sources.store import load_models

    table = environmental_luck(load_models(snakemake.input.kept), **snakemake.params.options)
    write_table(table, snakemake.output.environments)
