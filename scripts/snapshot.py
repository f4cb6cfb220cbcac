"""Copy the results that are kept under version control."""

import shutil

from lifeluck.base.files import replacing
from lifeluck.pipeline.jobs import job

with job(snakemake.log, snakemake.output):
    for result, copy in zip(snakemake.input.shown, snakemake.output, strict=True):
        with replacing(copy) as partial:
            shutil.copyfile(result, partial)
