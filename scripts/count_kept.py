"""Write how many models a study keeps."""

from lifeluck.pipeline.jobs import job

with job(snakemake.log, snakemake.output):
    from lifeluck.base.files import write_text
    from lifeluck.sources import store

    write_text(snakemake.output[0], f"{store.count(snakemake.input.kept)}\n")
