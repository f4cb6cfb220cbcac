"""How far the luck of PADRINO's models moves from the midpoint rule to bin-to-bin integration."""

from collections.abc import Iterable
from dataclasses import replace

import pandas as pd

from lifeluck.questions.table import compare_measures, luck_table
from lifeluck.screening.funnel import screen
from lifeluck.screening.settings import Screening
from lifeluck.sources.record import Record

RULES = ("midpoint", "bin_to_bin")


def integration_effect(kept: Iterable[Record], settings: Screening) -> pd.DataFrame:
    """Return ipm_integration.csv. Under both rules, each IPM is built and screened anew."""
    recipes = [replace(record, U=None, F=None, note="") for record in kept if record.recipe]
    ids = [record.id for record in recipes]
    screened, luck, notes = {}, {}, {}
    for rule in RULES:
        screened[rule] = screen(recipes, replace(settings, ipm_integration=rule))
        table = luck_table([record.model() for record in screened[rule].kept])
        luck[rule] = table.set_index("model_id").reindex(ids).reset_index()
        for verdict in screened[rule].verdicts:
            if not verdict["kept"]:
                notes[verdict["model_id"]] = f"{rule}: {verdict['reason']}"
    for record in screened["bin_to_bin"].kept:
        kernels = record.metadata.get("bin_to_bin") or "no kernel allows it"
        notes.setdefault(record.id, f"bin to bin: {kernels}")
    table = compare_measures(luck["midpoint"], luck["bin_to_bin"], RULES)
    return table.assign(note=table["model_id"].map(notes))
