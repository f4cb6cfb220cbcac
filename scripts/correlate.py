"""Kendall's τ and log-log regressions."""

from lifeluck.base.tidy import read_table, write_table
from lifeluck.comparative.correlations import correlations
from lifeluck.comparative.regressions import regressions
from lifeluck.pipeline.jobs import job

with job(snakemake.log, snakemake.output):
    luck = read_table(snakemake.input.luck)
    write_table(correlations(luck), snakemake.output.correlations)
    write_table(regressions(luck), snakemake.output.regressions)
