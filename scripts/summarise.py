"""Counts, the make-up of each group, shares of each kind of luck, and their quantiles."""

from pathlib import Path

from lifeluck.pipeline.jobs import job

with job(snakemake.log, snakemake.output):
    from lifeluck.base.tidy import read_table, write_table
    from lifeluck.comparative import shares
    from lifeluck.comparative.bootstrap import Bootstrap
    from lifeluck.comparative.make_up import make_up
    from lifeluck.comparative.summary import summary

    tables = {Path(path).stem: read_table(path) for path in snakemake.input}
    luck, bootstrap = tables["luck"], Bootstrap(snakemake.params.resamples, snakemake.params.seed)
    write_table(summary(tables, bootstrap), snakemake.output.summary)
    write_table(make_up(luck, bootstrap), snakemake.output.make_up)
    write_table(shares.shares(shares.with_raw_parts(tables)), snakemake.output.shares)
    write_table(shares.binned_quartiles(luck), snakemake.output.quartiles)
    write_table(shares.quantiles(luck), snakemake.output.quantiles)
