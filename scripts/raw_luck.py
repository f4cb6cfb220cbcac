"""The kinds of luck in the variance of raw LRO, for each kept model."""

from lifeluck.pipeline.jobs import job

with job(snakemake.log, snakemake.output):
    import pandas as pd

    from lifeluck.base.tidy import write_table
    from lifeluck.comparative.clutch_laws import raw_luck
    from lifeluck.sources import store

    BATCH = 12 * store.CHUNK  # models that are read at once, which bounds memory

    kept = snakemake.input.kept
    starts = range(0, max(store.count(kept), 1), BATCH)
    parts = [raw_luck(store.load_models(kept, start, start + BATCH)) for start in starts]
    write_table(pd.concat(parts), snakemake.output.raw_luck)
