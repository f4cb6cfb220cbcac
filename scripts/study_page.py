"""Write a study's page, and what the front page is to say of it."""

import json

from lifeluck.pipeline.jobs import job

with job(snakemake.log, snakemake.output):
    from lifeluck.base.files import write_text
    from lifeluck.pages.study_page import story, study_page

    told = story(snakemake.params.outline, "results")
    write_text(snakemake.output.page, study_page(told))
    write_text(snakemake.output.story, json.dumps(told))
