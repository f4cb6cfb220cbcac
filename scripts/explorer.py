"""Write a study's explorer page."""

from lifeluck.base.files import write_text
from lifeluck.base.tidy import read_table
from lifeluck.pages.explorer import explorer_page
from lifeluck.pipeline.jobs import job

with job(snakemake.log, snakemake.output):
    tables = [read_table(snakemake.input[name]) for name in ("screening", "luck", "distributions")]
    page = explorer_page(snakemake.wildcards.study, *tables, snakemake.params.simulated)
    write_text(snakemake.output[0], page)
