"""Against the values of the R package luckieR."""

import json

import numpy as np
import pandas as pd
from pytest import approx

import lifeluck as ll


def test_luck_of_598_models(shared, release):
    reference = pd.read_csv(shared / "reference/luck_luckier.csv")
    models = [release(row.release).by_id(row.model_id) for row in reference.itertuples()]
    ours = ll.luck_table(models)
    for column in reference.columns[3:]:
        total = (
            reference["_".join(column.split("_")[:2])]
            if column.count("_") == 2 and "raw" not in column
            else reference[column]
        )
        known = reference[column].notna()
        assert ((ours[column] - reference[column]).abs() <= 1e-8 * total.abs())[known].all(), column


def test_distributions_and_luck_by_age(shared, release):
    for case in json.loads((shared / "reference/distributions_luckier.json").read_text()):
        model = release(case["release"]).by_id(case["matrix_id"])
        found, parts = ll.distribution(model, max_count=39), ll.partition(model)
        assert found.pmf == approx(case["pmf_0_to_39"], abs=1e-10)
        assert found.tail == approx(case["p_40_or_more"], abs=1e-10)
        for measure in ("variance", "skewness"):
            ours, total = getattr(parts.by_age(10), measure), getattr(parts, measure)["total"]
            for kind, theirs in case[f"{measure}_by_age_0_to_9"].items():
                assert ours[kind] == approx(theirs, abs=1e-8 * abs(total))


def test_environments(shared, release):
    for case in json.loads((shared / "reference/environments_luckier.json").read_text()):
        models = [release(case["release"]).by_id(number) for number in case["matrix_ids"]]
        moves = np.array(case["environment_transitions"])
        found = ll.partition(ll.Environments(models, moves, case["birth_distribution"]))
        for measure in ("variance", "skewness"):
            assert getattr(found, measure) == approx(
                case[measure], abs=1e-8 * abs(case[measure]["total"])
            )
