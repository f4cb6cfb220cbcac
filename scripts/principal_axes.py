"""Quantiles, correlations and principal axes of the sixteen outcomes."""

from lifeluck.base.tidy import read_table, write_table
from lifeluck.comparative import stochasticity
from lifeluck.pipeline.jobs import job

with job(snakemake.log, snakemake.output):
    outcomes = read_table(snakemake.input.outcomes)
    write_table(stochasticity.quantile_table(outcomes), snakemake.output.table1)
    write_table(stochasticity.pearson(outcomes), snakemake.output.pearson)
    for name, table in stochasticity.pca(outcomes).items():
        write_table(table, snakemake.output[name])
