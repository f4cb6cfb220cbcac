"""Screen the records of a study, and save those that it keeps."""

from lifeluck.pipeline.jobs import job, logger

with job(snakemake.log, snakemake.output):
    import pandas as pd

    from lifeluck.base.tidy import write_table
    from lifeluck.screening.funnel import screen
    from lifeluck.screening.settings import Screening
    from lifeluck.screening.unmatched import unmatched_options
    from lifeluck.sources import store
    from lifeluck.sources.soundness import unsound

    records = [record for path in snakemake.input.records for record in store.load(path)]
    settings = Screening(**snakemake.params.screening)
    for notice in unmatched_options(records, settings, snakemake.params.unchecked):
        logger.warning("screening of %s: %s", snakemake.wildcards.study, notice)
    screened = screen(records, settings)
    verdicts = pd.DataFrame(screened.verdicts)
    verdicts["unsound"] = [
        unsound(record) if step else ""
        for record, step in zip(records, screened.steps, strict=True)
    ]
    write_table(verdicts, snakemake.output.screening)
    write_table(pd.DataFrame(screened.funnel), snakemake.output.funnel)
    store.save_records(screened.kept, snakemake.output.kept)
