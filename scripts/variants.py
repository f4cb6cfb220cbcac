"""The main correlations under one batch of variants."""

from lifeluck.base.tidy import write_table
from lifeluck.comparative.robustness import robustness
from lifeluck.pipeline.jobs import job
from lifeluck.screening.settings import Screening
from lifeluck.sources import store

with job(snakemake.log, snakemake.output):
    params = snakemake.params
    records = [record for path in snakemake.input.records for record in store.load(path)]
    settings = Screening(**params.screening)
    table = robustness(records, params.variants, settings, params.resamples, params.seed)
    write_table(table, snakemake.output[0])
