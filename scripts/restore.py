"""Unpack the stored per-model tables of a study."""

from lifeluck.pipeline.jobs import job

with job(snakemake.log, snakemake.output):
    from lifeluck.base.files import write_text
    from lifeluck.pipeline import stored

    write_text(snakemake.output[0], "This study was once started from its stored tables.\n")
    for archive, table in zip(snakemake.input, snakemake.output[1:], strict=True):
        stored.unpack(archive, table)
