"""Elasticities and the effects of treatments, with a species as the unit."""

from lifeluck.pipeline.jobs import job

with job(snakemake.log, snakemake.output):
    from lifeluck.base.tidy import read_table, write_table
    from lifeluck.comparative import drivers, treatments
    from lifeluck.comparative.bootstrap import Bootstrap

    given, made = snakemake.input, snakemake.output
    bootstrap = Bootstrap(snakemake.params.resamples, snakemake.params.seed)
    species = drivers.by_species(read_table(given.luck), drivers.read_elasticities(given.drivers))
    write_table(species, made.driver_species)
    write_table(drivers.summary(species, bootstrap), made.driver_summary)
    species = treatments.by_species(read_table(given.treatments))
    write_table(species, made.treatment_species)
    write_table(treatments.summary(species, bootstrap), made.treatment_summary)
