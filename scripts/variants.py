"""How the luck of each model changes under the variants of the analysis."""

from lifeluck.pipeline.jobs import job

with job(snakemake.log, snakemake.output):
    from lifeluck.base.tidy import read_table, write_table
    from lifeluck.comparative.variant_luck import changes
    from lifeluck.pipeline.variants import variant_sources
    from lifeluck.screening.settings import Screening
    from lifeluck.sources import store

    variants, settings = snakemake.params.variants, Screening(**snakemake.params.screening)
    paths = dict(zip(variant_sources(variants), snakemake.input.records, strict=True))
    luck = read_table(snakemake.input.luck)
    table = changes(lambda source: store.load(paths[source]), luck, variants, settings)
    write_table(table, snakemake.output[0])
