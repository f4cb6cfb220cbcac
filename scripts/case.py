"""Compute the tables of one case study."""

from pathlib import Path

from lifeluck.cases.inputs import case_tables
from lifeluck.pipeline.jobs import job
from lifeluck.tidy import write_table

with job(snakemake.log, snakemake.output):
    inputs, params = snakemake.input, snakemake.params
    tables = case_tables(params.case, Path(inputs.parameters), inputs.records, params.seed)
    for path in snakemake.output:
        write_table(tables[Path(path).stem], path)
