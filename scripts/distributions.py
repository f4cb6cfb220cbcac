"""The distributions of one batch of models."""

from lifeluck.pipeline.jobs import job

with job(snakemake.log, snakemake.output):
    from lifeluck.base.tidy import write_table
    from lifeluck.comparative.distributions import survey
    from lifeluck.sources.store import load_models

    models = load_models(snakemake.input.kept, snakemake.wildcards.start, snakemake.wildcards.stop)
    write_table(survey(models, **snakemake.params.options), snakemake.output[0])
