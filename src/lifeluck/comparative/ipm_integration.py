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
    """Return ipm_integration.csv. The IPMs are built and screened anew under the other rule."""
    ipms = [record for record in kept if record.recipe]
    (other_rule,) = set(RULES) - {settings.ipm_integration}
    recipes = [replace(record, U=None, F=None, note="") for record in ipms]
    screened = screen(recipes, replace(settings, ipm_integration=other_rule))
    built = {settings.ipm_integration: ipms, other_rule: screened.kept}
    luck = {}
    for rule in RULES:
        table = luck_table([record.model() for record in built[rule]]).set_index("model_id")
        luck[rule] = table.reindex([record.id for record in ipms]).reset_index()
    notes = {}
    for record, reason in zip(ipms, screened.reasons, strict=True):
        if reason:
            notes[record.id] = f"{other_rule}: {reason}"
    for record in built["bin_to_bin"]:
        kernels = record.metadata.get("bin_to_bin") or "no kernel allows it"
        notes.setdefault(record.id, f"bin to bin: {kernels}")
    table = compare_measures(luck["midpoint"], luck["bin_to_bin"], RULES)
    return table.assign(note=table["model_id"].map(notes))
