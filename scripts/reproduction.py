"""Compare the published claims with the result tables."""

from pathlib import Path

import pandas as pd

from lifeluck.comparative.reproduction import reproduction
from lifeluck.pipeline.jobs import job
from lifeluck.tidy import read_table, write_table

with job(snakemake.log, snakemake.output):
    claims = pd.read_csv(snakemake.input.claims, dtype=str, keep_default_na=False)
    paths = map(Path, snakemake.input.tables)
    tables = {(path.parts[-3], path.stem): read_table(path) for path in paths}
    write_table(reproduction(claims, tables), snakemake.output[0])
