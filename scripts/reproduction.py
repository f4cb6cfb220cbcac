"""Compare the published claims with the result tables."""

from pathlib import Path

import pandas as pd

from lifeluck.base.tidy import read_table, write_table
from lifeluck.papers.claims import reproduction
from lifeluck.pipeline.jobs import job

with job(snakemake.log, snakemake.output):
    claims = pd.concat(
        pd.read_csv(path, dtype=str, keep_default_na=False).assign(paper=Path(path).parent.name)
        for path in snakemake.input.claims
    )
    paths = map(Path, snakemake.input.tables)
    tables = {(path.parts[-3], path.stem): read_table(path) for path in paths}
    write_table(reproduction(claims, tables), snakemake.output[0])
