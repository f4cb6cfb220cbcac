"""The elasticities of the kept models, a batch at a time so that memory is bounded."""

from lifeluck.base.files import replacing
from lifeluck.base.tidy import to_csv
from lifeluck.comparative.drivers import drivers
from lifeluck.pipeline.jobs import job
from lifeluck.sources import store

BATCH = 12 * store.CHUNK

with job(snakemake.log, snakemake.output):
    kept = snakemake.input.kept
    with replacing(snakemake.output.drivers) as partial, partial.open("wb") as file:
        for start in range(0, max(store.count(kept), 1), BATCH):
            text = to_csv(drivers(store.load_models(kept, start, start + BATCH)))
            file.write((text.partition("\n")[2] if start else text).encode())
