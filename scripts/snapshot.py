"""Copy the results that are kept under version control. Figures become small previews."""

import shutil

from lifeluck.pipeline.jobs import job

with job(snakemake.log, snakemake.output):
    from PIL import Image

    from lifeluck.base.files import replacing

    for result, copy in zip(snakemake.input.shown, snakemake.output, strict=True):
        with replacing(copy) as partial:
            if result.endswith(".png"):
                picture = Image.open(result).convert("RGB")
                picture.thumbnail((900, 1400), Image.Resampling.LANCZOS)
                picture.quantize(64, Image.Quantize.FASTOCTREE).save(partial, "png", optimize=True)
            else:
                shutil.copyfile(result, partial)
