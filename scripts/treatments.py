"""Pair the manipulated matrices of a study's sources with their controls."""

from lifeluck.base.tidy import write_table
from lifeluck.comparative.treatments import treatments
from lifeluck.pipeline.jobs import job
from lifeluck.screening.settings import Screening
from lifeluck.sources import store


def records():
    for path in snakemake.input.records:
        for start in range(0, store.count(path), step := 8 * store.CHUNK):
            yield from store.load(path, start, start + step)


with job(snakemake.log, snakemake.output):
    table = treatments(records, Screening(**snakemake.params.screening))
    write_table(table, snakemake.output.treatments)
