"""The main correlations under each variant of the analysis."""

from lifeluck.pipeline.jobs import job

with job(snakemake.log, snakemake.output):
    from lifeluck.base.tidy import read_table, write_table
    from lifeluck.comparative.bootstrap import Bootstrap
    from lifeluck.comparative.robustness import robustness

    luck, changes = read_table(snakemake.input.luck), read_table(snakemake.input.changes)
    bootstrap = Bootstrap(snakemake.params.resamples, snakemake.params.seed)
    table = robustness(luck, changes, snakemake.params.variants, bootstrap)
    write_table(table, snakemake.output[0])
