"""The luck of good and bad years, and treated matrices against their controls."""

from lifeluck.pipeline.jobs import job

with job(snakemake.log, snakemake.output):
    from lifeluck.base.tidy import read_table, write_table
    from lifeluck.comparative.treatment_pairs import treatment_pairs
    from lifeluck.comparative.years import years
    from lifeluck.screening.settings import Screening
    from lifeluck.sources import store

    records = [record for path in snakemake.input.records for record in store.load(path)]
    settings = Screening(**snakemake.params.screening)
    verdicts = read_table(snakemake.input.screening)
    passed = verdicts[verdicts["kept"]]
    kept = set(zip(passed["source"], passed["model_id"], strict=True))
    write_table(years(records, kept, settings, **snakemake.params.options), snakemake.output.years)
    write_table(treatment_pairs(records, settings), snakemake.output.treatment_pairs)
