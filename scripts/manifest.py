"""Write a study's manifest."""

from lifeluck.base.files import write_text
from lifeluck.pipeline.jobs import job
from lifeluck.pipeline.manifest import manifest

with job(snakemake.log, snakemake.output):
    params = snakemake.params
    content = manifest(params.about, params.sources, snakemake.input.other_files, params.code)
    write_text(snakemake.output[0], content)
