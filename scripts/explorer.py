"""Write a study's explorer page."""

from lifeluck.explorer.build import explorer_page
from lifeluck.files import write_text
from lifeluck.pipeline.jobs import job
from lifeluck.tidy import read_table

with job(snakemake.log, snakemake.output):
    tables = [read_table(snakemake.input[name]) for name in ("screening", "luck", "distributions")]
    page = explorer_page(snakemake.wildcards.study, *tables, snakemake.params.simulated)
    write_text(snakemake.output[0], page)
