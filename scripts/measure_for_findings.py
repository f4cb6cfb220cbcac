"""The kept models' luck, flags and distributions; under other clutch laws; and their drift."""

from lifeluck.pipeline.jobs import job

with job(snakemake.log, snakemake.output):
    from lifeluck.base.tidy import write_table
    from lifeluck.comparative.clutch_laws import clutch_laws
    from lifeluck.comparative.distributions import survey
    from lifeluck.comparative.drift import drift_tables
    from lifeluck.questions.table import luck_table
    from lifeluck.screening.flags import flags
    from lifeluck.sources.store import load_models

    models = load_models(snakemake.input.kept)
    luck = luck_table(models)
    write_table(luck, snakemake.output.luck)
    write_table(flags(models, luck), snakemake.output.flags)
    write_table(survey(models, **snakemake.params.options), snakemake.output.distributions)
    write_table(clutch_laws(models), snakemake.output.clutch_laws)
    for name, table in drift_tables(models).items():
        write_table(table, snakemake.output[name])
