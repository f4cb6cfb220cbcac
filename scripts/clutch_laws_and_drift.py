"""The kept models under other clutch laws, and their genetic drift."""

from lifeluck.pipeline.jobs import job

with job(snakemake.log, snakemake.output):
    from lifeluck.base.tidy import write_table
    from lifeluck.comparative.clutch_laws import clutch_laws
    from lifeluck.comparative.drift import drift_tables
    from lifeluck.sources.store import load_models

    models = load_models(snakemake.input.kept)
    write_table(clutch_laws(models), snakemake.output.clutch_laws)
    for name, table in drift_tables(models).items():
        write_table(table, snakemake.output[name])
