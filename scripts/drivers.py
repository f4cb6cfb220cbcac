"""The elasticities of the kept models, and the effects of the sources' treatments."""

from lifeluck.pipeline.jobs import job

with job(snakemake.log, snakemake.output):
    from lifeluck.base.files import replacing
    from lifeluck.base.tidy import to_csv, write_table
    from lifeluck.comparative.drivers import drivers
    from lifeluck.comparative.treatments import treatments
    from lifeluck.screening.settings import Screening
    from lifeluck.sources import store

    BATCH = 12 * store.CHUNK  # records that are read at once, which bounds memory
    FEW = 20_000  # records that are held rather than read twice

    def records():
        for path in snakemake.input.records:
            for start in range(0, store.count(path), BATCH):
                yield from store.load(path, start, start + BATCH)

    kept = snakemake.input.kept
    with replacing(snakemake.output.drivers) as partial, partial.open("wb") as file:
        for start in range(0, max(store.count(kept), 1), BATCH):
            text = to_csv(drivers(store.load_models(kept, start, start + BATCH)))
            if start > 0:  # only the first batch keeps its header
                text = text.partition("\n")[2]
            file.write(text.encode())

    settings = Screening(**snakemake.params.screening)
    if sum(store.count(path) for path in snakemake.input.records) <= FEW:
        held = list(records())
        pairs = treatments(lambda: held, settings)
    else:
        pairs = treatments(records, settings)
    write_table(pairs, snakemake.output.treatments)
