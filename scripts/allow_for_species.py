"""Correlations that resample species, and mixed models."""

from lifeluck.base.tidy import read_table, write_table
from lifeluck.comparative.correlations import species_correlations
from lifeluck.comparative.regressions import mixed_models
from lifeluck.pipeline.jobs import job

with job(snakemake.log, snakemake.output):
    luck, params = read_table(snakemake.input.luck), snakemake.params
    correlations = species_correlations(luck, params.resamples, params.seed)
    write_table(correlations, snakemake.output.species_correlations)
    write_table(mixed_models(luck, params.higher_taxon), snakemake.output.mixed_models)
