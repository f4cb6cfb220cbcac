"""Write how many models a study keeps."""

from lifeluck.base.files import write_text
from lifeluck.pipeline.jobs import job
from lifeluck.sources import store

with job(snakemake.log, snakemake.output):
    write_text(snakemake.output[0], f"{store.count(snakemake.input.kept)}\n")
