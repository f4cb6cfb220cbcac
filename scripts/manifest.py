"""Write a study's manifest."""

from lifeluck.pipeline.jobs import job

with job(snakemake.log, snakemake.output):
    from lifeluck.base.files import write_text
    from lifeluck.pipeline.manifest import manifest

    params = snakemake.params
    content = manifest(params.about, params.sources, snakemake.input.other_files, params.code)
    write_text(snakemake.output[0], content)
