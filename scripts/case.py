"""Compute the tables of one case study."""

from pathlib import Path

from lifeluck.pipeline.jobs import job

with job(snakemake.log, snakemake.output):
    from lifeluck.base.tidy import write_table
    from lifeluck.papers.cases import case_tables

    inputs, params = snakemake.input, snakemake.params
    files = dict(zip(params.file_keys, inputs.files, strict=True))
    tables = case_tables(params.case, Path(inputs.parameters), inputs.records, params.seed, files)
    for path in snakemake.output:
        write_table(tables[Path(path).stem], path)
