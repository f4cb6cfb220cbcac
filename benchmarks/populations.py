"""Drift and extinction, for every kept model and for a large IPM."""

from drivers import shrub
from measuring import Rows, duration, kept_records, seconds

import lifeluck as ll


def populations() -> Rows:
    models = [record.model() for record in kept_records()]
    time = seconds(lambda: ll.drift_table(models))
    yield (
        f"Drift, also if stationary, and extinction of all {len(models):,} kept models",
        duration(time),
    )
    ipm = shrub(500)
    growing = ipm.replace(F=ipm.F * 1.001 / ll.life_history(ipm).r0[0])
    time = seconds(lambda: (ll.drift(growing), ll.extinction(growing)))
    yield "Drift and extinction of a 500-bin IPM that barely grows", duration(time)
