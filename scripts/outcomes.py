"""The sixteen outcomes of one batch of models."""

from lifeluck.base.tidy import write_table
from lifeluck.comparative.demographic_outcomes import outcomes
from lifeluck.pipeline.jobs import job
from lifeluck.sources.store import load_models

with job(snakemake.log, snakemake.output):
    models = load_models(snakemake.input.kept, snakemake.wildcards.start, snakemake.wildcards.stop)
    write_table(outcomes(models), snakemake.output[0])
