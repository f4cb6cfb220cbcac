"""Our own findings, each beside its null."""

from pathlib import Path

from lifeluck.pipeline.jobs import job

with job(snakemake.log, snakemake.output):
    from lifeluck.base.tidy import read_table, write_table
    from lifeluck.comparative.bootstrap import Bootstrap
    from lifeluck.comparative.findings import findings
    from lifeluck.comparative.given_mean import given_mean
    from lifeluck.comparative.summary import brief_summary

    tables = {Path(path).stem: read_table(path) for path in snakemake.input}
    bootstrap = Bootstrap(snakemake.params.resamples, snakemake.params.seed)
    write_table(findings(tables, bootstrap), snakemake.output.findings)
    write_table(brief_summary(tables, bootstrap), snakemake.output.summary)
    write_table(given_mean(tables["luck"], bootstrap), snakemake.output.given_mean)
