"""Counts, shares of each kind of luck, and their quantiles."""

from lifeluck.base.tidy import read_table, write_table
from lifeluck.comparative import shares
from lifeluck.pipeline.jobs import job

with job(snakemake.log, snakemake.output):
    luck = read_table(snakemake.input.luck)
    screening = read_table(snakemake.input.screening)
    write_table(shares.summary(luck, screening), snakemake.output.summary)
    write_table(shares.shares(luck), snakemake.output.shares)
    write_table(shares.binned_quartiles(luck), snakemake.output.quartiles)
    write_table(shares.quantiles(luck), snakemake.output.quantiles)
