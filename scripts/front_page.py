"""Write the front page, and the main findings for the end of a run."""

import json
from pathlib import Path

from lifeluck.pipeline.jobs import job

with job(snakemake.log, snakemake.output):
    from lifeluck.base.files import write_text
    from lifeluck.pages.front_page import front_page, summary_lines

    stories = [json.loads(Path(file).read_bytes()) for file in snakemake.input.stories]
    params = snakemake.params
    write_text(snakemake.output.page, front_page(stories, params.missing, params.skipped))
    write_text(snakemake.output.headlines, summary_lines(stories))
