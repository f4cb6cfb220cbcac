"""Compare the published claims with the result tables."""

from collections import defaultdict
from pathlib import Path

from lifeluck.pipeline.jobs import job

with job(snakemake.log, snakemake.output):
    from lifeluck.base.tidy import read_table, write_table
    from lifeluck.papers.claims import named_tables, read_claims, reproduction

    claims, tables = read_claims(snakemake.input.claims), defaultdict(dict)
    needed = named_tables(claims)
    for path in map(Path, snakemake.input.tables):
        if path.stem in needed:
            tables[path.parts[-3]][path.stem] = read_table(path)
    write_table(reproduction(claims, tables), snakemake.output[0])
