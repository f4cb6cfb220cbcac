"""Kendall's τ, log-log regressions and mixed models."""

from lifeluck.pipeline.jobs import job

with job(snakemake.log, snakemake.output):
    from lifeluck.base.tidy import read_table, write_table
    from lifeluck.comparative.bootstrap import Bootstrap
    from lifeluck.comparative.correlations import correlations
    from lifeluck.comparative.given_mean import given_mean
    from lifeluck.comparative.regressions import mixed_models, regressions

    luck, params = read_table(snakemake.input.luck), snakemake.params
    bootstrap = Bootstrap(params.resamples, params.seed)
    for name, table in correlations(luck, bootstrap).items():
        write_table(table, snakemake.output[name])
    write_table(given_mean(luck, bootstrap), snakemake.output.given_mean)
    write_table(regressions(luck, bootstrap), snakemake.output.regressions)
    write_table(mixed_models(luck, params.higher_taxon, bootstrap), snakemake.output.mixed_models)
