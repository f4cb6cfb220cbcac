"""How far the luck of PADRINO's models moves from the midpoint rule to bin-to-bin integration."""

from collections.abc import Iterable
from dataclasses import replace

import pandas as pd

from lifeluck.questions.table import compare_measures, luck_table
from lifeluck.screening.funnel import screen
from lifeluck.screening.settings import Screening
from lifeluck.sources.record import Record


def integration_effect(kept: Iterable[Record], settings: Screening) -> pd.DataFrame:
    """Both are built anew and capped alike. `note` says where only some kernels could change."""
    recipes = [replace(record, U=None, F=None, note="") for record in kept if record.recipe]
    tables = []
    reasons: dict[str, str] = {}
    for rule in ("midpoint", "bin_to_bin"):
        screened = screen(recipes, replace(settings, ipm_integration=rule))
        luck = luck_table([record.model() for record in screened.kept]).set_index("model_id")
        tables.append(luck.reindex([record.id for record in recipes]).reset_index())
        reasons |= {
            v["model_id"]: f"{rule}: {v['reason']}" for v in screened.verdicts if v["reason"]
        }
    for record in screened.kept:
        changed = record.metadata.get("bin_to_bin")
        reasons.setdefault(record.id, f"bin to bin: {changed or 'no kernel allows it'}")
    table = compare_measures(tables[0], tables[1], ("midpoint", "bin_to_bin"))
    return table.assign(note=table["model_id"].map(reasons))
