"""Elasticities and the effects of treatments, with a species as the unit."""

from lifeluck.pipeline.jobs import job

with job(snakemake.log, snakemake.output):
    from lifeluck.base.tidy import read_table, write_table
    from lifeluck.comparative import drivers, treatments
    from lifeluck.comparative.bootstrap import Bootstrap

    inputs, outputs = snakemake.input, snakemake.output
    bootstrap = Bootstrap(snakemake.params.resamples, snakemake.params.seed)
    species = drivers.by_species(read_table(inputs.luck), drivers.read_elasticities(inputs.drivers))
    write_table(species, outputs.driver_species)
    write_table(drivers.summary(species, bootstrap), outputs.driver_summary)
    species = treatments.by_species(read_table(inputs.treatments))
    write_table(species, outputs.treatment_species)
    write_table(treatments.summary(species, bootstrap), outputs.treatment_summary)
