"""Quantiles, variance components, correlations and principal axes of the sixteen outcomes."""

from lifeluck.pipeline.jobs import job

with job(snakemake.log, snakemake.output):
    from lifeluck.base.tidy import read_table, write_table
    from lifeluck.comparative import demographic_outcomes
    from lifeluck.comparative.bootstrap import Bootstrap
    from lifeluck.comparative.ordination import pca

    outcomes = read_table(snakemake.input.outcomes)
    bootstrap = Bootstrap(snakemake.params.resamples, snakemake.params.seed)
    write_table(demographic_outcomes.quantile_table(outcomes, bootstrap), snakemake.output.table1)
    write_table(
        demographic_outcomes.variance_components(outcomes, bootstrap), snakemake.output.table4
    )
    write_table(demographic_outcomes.pearson(outcomes), snakemake.output.pearson)
    for name, table in pca(outcomes, bootstrap).items():
        write_table(table, snakemake.output[name])
