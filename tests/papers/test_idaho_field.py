"""The refits of Appendix C, against the paper, against simulated data and on malformed files."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats
from support.cases import (
    CASES,
    ONE_PROCESS,
    run_field,
    simulated_field,
    simulated_tables,
    tables,
    values,
)

from lifeluck.base.errors import InputError
from lifeluck.papers.cases import load_parameters
from lifeluck.papers.catalogue import papers
from lifeluck.papers.claims import read_claims, reproduction
from lifeluck.papers.snyder2018 import field_fits, mixed_models, quadrats

pytestmark = ONE_PROCESS


def test_the_published_tables_reproduce():
    found = tables("idaho_field")
    survival = found["tableC1"][["a_0", "b_z", "b_W"]].to_numpy().ravel()
    assert survival[~np.isnan(survival)].reshape(4, 5).round(2).tolist() == [
        [-1.76, -1.86, 0.75, 0.57, -1.55],
        [-0.24, -1.67, 1.86, 1.26, -2.08],
        [-0.33, -2.20, 1.70, 1.01, -3.76],
        [-1.05, -1.26, 1.98, 1.43, -2.22],
    ]
    mixtures = found["tableC2"].query("largest_seedling == 0.5")[["f", "d", "sigma"]]
    assert mixtures.round(2).to_numpy().tolist() == [
        [0.65, 1.61, 1.31],
        [0.76, -0.20, 0.80],
        [0.45, -0.07, 0.70],
        [0.58, -0.16, 0.76],
    ]
    tests = found["idaho_kendall"].query("largest_seedling == 0.25 and after_gaps == 'kept'")
    assert tests.query("code != 'POSE'").p.round(5).tolist() == [0.65623, 0.35902, 0.61293]
    assert found["tableC4"].iloc[:, 2:7].to_numpy() == approx(
        np.array([[-0.069, 0.956, 0.5391, 0.023, 2.495], [-0.3125, 0.8624, 0.4561, 0.0427, 4.519]]),
        abs=5e-4,
    )
    means = found["idaho_field_summary"].groupby("measure")["value"].agg(list)
    assert sum(means["plant_years"]) == 18207
    assert means["mean_w_survivors"] == approx([-2.20, -3.18, -3.75, -1.78], abs=0.005)
    assert means["mean_w_predicted_by_tableC1"] == approx([-2.49, -2.83, -3.70, -1.50], abs=0.01)


def test_table_2_differs_only_in_the_crowding_of_seedlings(tmp_path):
    field, model = (load_parameters(CASES[case]) for case in ("idaho_field", "idaho"))
    assert field["models"]["ARTR"].items() <= model["species"]["ARTR"].items()
    assert all(field[key] == model[key] for key in ("offset", "smallest"))
    frames = simulated_field()
    seedlings = frames["ARTR_survival"].query("seedling == 1").index
    w = stats.norm.ppf((np.arange(len(seedlings)) + 0.5) / len(seedlings), -2, 2)
    frames["ARTR_survival"].loc[seedlings, "W.ARTR"] = np.maximum(np.exp(w) - 0.0025, 0)
    found = run_field(tmp_path, {"ARTR_survival": frames["ARTR_survival"]})["table2_observed"]
    assumed = tables("idaho")["table2"].query("code == 'ARTR'").percent.tolist()
    assert found.percent.tolist() == approx(assumed * 2, abs=0.06)


def test_the_fits_recover_simulated_rates():
    found = simulated_tables()
    assert found["tableC1"][["a_0", "b_z", "b_W"]].fillna(0).to_numpy() == approx(
        np.array([[0, 0, -1], [0.5, 0.6, -1.5]]), abs=0.3
    )
    assert found["tableC2"][["f", "d", "sigma"]].iloc[0].tolist() == approx(
        [0.6, 1.5, 0.8], abs=0.2
    )
    change = found["tableC4"][["a_W", "b_W", "a_sigma", "b_sigma"]].iloc[0]
    assert change.tolist() == approx([-0.2, 0.9, 0.4, 0], abs=0.08)
    pairs = found["idaho_crowding_change"]
    assert pairs.next_w.between(pairs.low, pairs.high).mean() == approx(0.9, abs=0.02)
    assert values(found["idaho_field_summary"])["linear_spline_correlation"] > 0.99


@pytest.mark.parametrize("binary", [False, True])
def test_the_gradient_of_the_criterion_is_its_slope(binary):
    random = np.random.default_rng(0)
    groups, x = pd.Series(random.integers(0, 6, 300)), pd.Series(random.normal(size=300))
    y = (x + groups / 3 + random.logistic(size=300)).to_numpy()
    blocks = [np.c_[np.ones(300), x], mixed_models.random_effect(groups), mixed_models.spline(x)]
    model, at = (
        mixed_models._Ridge(1.0 * (y > 1) if binary else y, blocks, binary),
        np.array([1.0, 2.0]),
    )

    def settled(log_penalties):
        model.criterion(log_penalties)
        return model.criterion(log_penalties)

    slopes = [(settled(at + h)[0] - settled(at - h)[0]) / 0.02 for h in np.eye(2) / 100]
    assert settled(at)[1] == approx(slopes, abs=1e-3)


def test_kendall_equals_scipys_but_for_continuity():
    random = np.random.default_rng(0)
    x, y = random.integers(0, 5, (2, 60)).astype(float)
    found, expected = field_fits.kendall(x, y + x // 4), stats.kendalltau(x, y + x // 4)
    score = sum(
        np.sign(x - a) @ np.sign(y + x // 4 - b) for a, b in zip(x, y + x // 4, strict=True)
    )
    corrected = stats.norm.isf(expected.pvalue / 2) * (1 - 2 / abs(score))
    assert found == approx({"tau": expected.statistic, "p": 2 * stats.norm.sf(corrected)})


def test_a_small_plant_is_a_seedling_only_if_it_is_known_to_be_new(tmp_path):
    rows = [(30, 1, 0.25, 1), (31, 1, 0.2500001, 0), (31, 1, 0.3, 0), (31, 2, 0.25, 0)]
    rows += [(33, 1, 0.25, 0), (33, 1, 0.25, 1)]
    table = pd.DataFrame(rows, columns=["year", "age", "area", "seedling"])
    same = {"quad": "Q", "Group": "G", "W.ARTR": 0, "survives": 1, "species": "ARTR"}
    table.assign(trackID=range(6), **same).to_csv(tmp_path / "plants.csv")
    assert quadrats.read_survival(tmp_path / "plants.csv", "ARTR", 0.25).plants.tolist() == [
        *("doubtful", "seedlings", "older", "older", "doubtful", "seedlings")
    ]


def test_a_missing_file_costs_only_its_own_claims():
    found = simulated_tables()
    judged = reproduction(read_claims([papers()["snyder2018"].claims]), {"snyder2018": found})
    refits = judged[judged.claim.str.match("Table C[124]")]
    assert ((refits.verdict != "not run") == refits.claim.str.contains("Artemisia")).all()


def test_a_growth_file_alone_gives_empty_tables(tmp_path):
    found = run_field(tmp_path, {"ARTR_growth": simulated_field()["ARTR_growth"]})
    assert all(table.empty and "code" in table for table in found.values())


@pytest.mark.parametrize(
    ("kind", "column", "cell", "meaning"),
    [
        ("survival", "area", "big", "an area above 0"),
        ("survival", "area", "inf", "an area above 0"),
        ("survival", "W.ARTR", "-0.1", "a number of 0 or more"),
        ("survival", "survives", "2", "0 or 1"),
        ("survival", "year", "", "a whole number above 0"),
        ("survival", "age", "1.5", "a whole number above 0"),
        ("survival", "quad", "NA", "a name"),
        ("survival", "species", "HECO", "ARTR"),
        ("growth", "area.t1", "0", "an area above 0"),
        ("growth", "allEdge", "NA", "0 or 1"),
    ],
)
def test_a_bad_cell_is_named(tmp_path, kind, column, cell, meaning):
    frames = {key: frame.astype(str) for key, frame in simulated_field(plants=20).items()}
    frames[f"ARTR_{kind}"].loc[3, column] = cell
    message = f"ARTR_{kind}.csv: column {column}, row 5: '{cell}' is not {meaning}"
    with pytest.raises(InputError, match=message):
        run_field(tmp_path, frames)


@pytest.mark.parametrize(
    ("kind", "change", "message"),
    [
        ("survival", lambda t: t.drop(columns="Group"), "it needs one column Group"),
        (
            "survival",
            lambda t: t.iloc[[0, 1, 0]],
            "row 4: quad Q0, year 30, trackID 0 is there twice",
        ),
        ("survival", lambda t: t.to_csv().encode() + b"1,2\n", r"row \d+ has 2 cells, not 11"),
        ("survival", lambda t: t[:0], "it has no rows of data"),
        ("survival", lambda t: t.to_csv().encode("utf-16"), "not a CSV file in UTF-8"),
        ("growth", lambda t: t.assign(year=99), "column trackID, row 2: the survival file has no"),
        ("growth", lambda t: t, r"ARTR cannot be fitted: there are \d surviving seedlings"),
    ],
)
def test_a_malformed_file_is_named(tmp_path, kind, change, message):
    frames = simulated_field(plants=20)
    frames[f"ARTR_{kind}"] = change(frames[f"ARTR_{kind}"])
    with pytest.raises(InputError, match=f"ARTR_{kind}.csv: {message}"):
        run_field(tmp_path, frames)
