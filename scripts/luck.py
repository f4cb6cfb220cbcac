"""The luck of one batch of models."""

from lifeluck.pipeline.jobs import job

with job(snakemake.log, snakemake.output):
    from lifeluck.base.tidy import write_table
    from lifeluck.models.model import EULER_LOTKA
    from lifeluck.questions.table import luck_table
    from lifeluck.sources.store import load_models

    models = load_models(snakemake.input.kept, snakemake.wildcards.start, snakemake.wildcards.stop)
    # Only batches with a life table would have this column, and all must have the same ones.
    write_table(luck_table(models).drop(columns=EULER_LOTKA, errors="ignore"), snakemake.output[0])
