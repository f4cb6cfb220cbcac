"""Find or download a pinned file, and keep a verified copy."""

import shutil

from lifeluck.pipeline.jobs import job

with job(snakemake.log, snakemake.output):
    from lifeluck.base.files import replacing
    from lifeluck.pipeline.data import pinned_file

    params = snakemake.params
    found = params.finder.fetch(pinned_file(snakemake.wildcards.file, params.entry))
    with replacing(snakemake.output[0]) as partial:
        shutil.copyfile(found, partial)
