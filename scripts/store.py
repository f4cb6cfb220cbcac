"""Compress the per-model tables of a study, and say what they were made with."""

from lifeluck.pipeline.jobs import job

with job(snakemake.log, snakemake.output):
    from lifeluck.base.files import write_text
    from lifeluck.pipeline import stored

    write_text(snakemake.output.provenance, snakemake.params.provenance)
    for table, archive in zip(snakemake.input.tables, snakemake.output.tables, strict=True):
        stored.pack(table, archive)
