import numpy as np
import pytest
from pytest import approx
from scipy import stats
from support import studies
from support.studies import BOOTSTRAP, SCREENING, luck, luck_of, records

import lifeluck as ll
from lifeluck.base.tidy import read_table, write_table
from lifeluck.comparative.robustness import robustness
from lifeluck.comparative.variant_luck import changed, changes, raw_clutch_sizes
from lifeluck.pipeline.variants import variants
from lifeluck.screening.settings import Screening
from lifeluck.sources.padrino.build import Builder
from lifeluck.sources.reading import read_records

SOURCES = {"a": records(), "b": records(40, "b", seed=1)}
STUDY = studies.study(
    offspring=["raw"],
    longevity=["breeder_lifespan"],
    clutch_size=["raw"],
    clutch=["fixed"],
    immortality=["drop", "ignore"],
    lambda_range=[[1, 1.2], None],
    flagged=["drop"],
    releases={"new": ["b"]},
)


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    """luck.csv and variant_luck.csv, by way of files."""
    path = tmp_path_factory.mktemp("tables") / "table.csv"
    write_table(luck(), path)
    baseline = read_table(path)
    write_table(
        changes(SOURCES.get, baseline, variants(STUDY, False), Screening(**SCREENING)), path
    )
    return baseline, read_table(path)


@pytest.fixture(scope="module")
def table(stored):
    return robustness(*stored, variants(STUDY, False), BOOTSTRAP).set_index(["variant", "x", "y"])


@pytest.mark.parametrize(
    ("name", "source", "choices"),
    [
        ("baseline", "a", {}),
        ("clutch=fixed", "a", {"clutch": "fixed"}),
        ("immortality=drop", "a", {"immortality": "drop"}),
        ("immortality=ignore", "a", {"immortality": "ignore"}),
        ("lambda_range=1 to 1.2", "a", {"lambda_range": [1, 1.2]}),
        ("lambda_range=any", "a", {"lambda_range": None}),
        ("flagged=drop", "a", {"flagged": "drop"}),
        ("releases=new", "b", {}),
    ],
)
def test_each_variant_is_the_whole_analysis_done_again(stored, table, name, source, choices):
    expected = luck_of(SOURCES[source], **choices).set_index("model_id").sort_index()
    found = changed(stored[0], stored[1][stored[1].model_set == name])
    found = found.set_index("model_id").sort_index()
    columns = ["lifespan_var", "lro_var", "lro_skew", "longevity", "clutch_size"]
    assert found.species.to_dict() == expected.species.to_dict()
    assert found[columns].to_numpy() == approx(expected[columns].to_numpy(), rel=1e-10)
    row = table.loc[name, "lifespan_var", "lro_var"]
    medians = expected.groupby("species")[columns].median()
    assert row.tau == approx(stats.kendalltau(expected.lifespan_var, expected.lro_var)[0])
    assert row.tau_species == approx(stats.kendalltau(medians.lifespan_var, medians.lro_var)[0])


@pytest.mark.parametrize(
    ("name", "pair", "columns"),
    [
        ("offspring=raw", ("lifespan_var", "lro_var"), ("lifespan_var", "lro_raw_var")),
        ("offspring=raw", ("lifespan_skew", "lro_skew"), ("lifespan_skew", "lro_raw_skew")),
        ("offspring=raw", ("lro_var", "lro_skew"), ("lro_raw_var", "lro_raw_skew")),
        ("longevity=breeder_lifespan", ("lro_var", "longevity"), ("lro_var", "breeder_lifespan")),
        ("clutch_size=raw", ("lro_var", "clutch_size"), ("lro_var", "eq6")),
    ],
)
def test_a_definition_changes_the_columns_that_are_compared(table, name, pair, columns):
    eq6 = raw_clutch_sizes([record.model() for record in studies.kept(records())])
    expected = stats.kendalltau(*luck().assign(eq6=eq6)[list(columns)].T.to_numpy())[0]
    assert table.tau[name, *pair] == approx(expected) != table.tau["baseline", *pair]


def test_the_conclusion_follows_the_species_interval(table):
    assert ((table.species_low > 0) == (table.conclusion == "positive")).all()
    assert ((table.species_high < 0) == (table.conclusion == "negative")).all()
    assert {"positive", "unclear"} <= set(table.conclusion)


def test_only_what_differs_is_stored(stored):
    rows = stored[1].query("model_set == 'clutch=fixed'")
    assert rows.lifespan_var.isna().all() and rows.lro_var.count() == len(luck())
    dropped = stored[1].query("model_set == 'flagged=drop' and change != 'computed'")
    assert dropped[["model_id", "change"]].to_numpy().tolist() == [["3", "dropped"]]


def test_eq_6_counts_every_offspring_of_the_stable_adults():
    U, F = np.array([[0, 0, 0], [0.5, 0, 0], [0, 0.5, 0]]), np.outer([1, 0, 0], [0, 1, 2])
    # λ is 1, so adults of the two ages are as 2 to 1.
    assert raw_clutch_sizes([ll.Model(U, F)]) == approx([(2 * 1 + 1 * 2) / 3])


def test_a_missing_release_costs_only_its_own_rows(stored):
    assert "releases=new" not in [v["name"] for v in variants(STUDY, False, lambda _: False)]
    some = stored[1][stored[1].model_set == "baseline"]
    found = robustness(stored[0], some, variants(STUDY, False), BOOTSTRAP).variant.unique()
    assert list(found) == [
        "baseline",
        "longevity=breeder_lifespan",
        "offspring=raw",
        "clutch_size=raw",
    ]


def test_the_full_grid_crosses_six_choices():
    assert len({v["name"] for v in variants(STUDY, True)}) == 2 * 2 * 2 * 3 * 3 * 2 + 2


def test_ipms_are_built_once_for_each_rule(shared, monkeypatch):
    ipms = [r for r in read_records(shared / "data/padrino") if r.id in ("aaa326", "dddd11")]
    for record in ipms:
        record.metadata["source"] = "a"
    baseline, exact = luck_of(ipms), luck_of(ipms, ipm_integration="bin_to_bin")
    grid = variants(studies.study(ipm_integration=["bin_to_bin"], immortality=["drop"]), False)
    built, matrices = [], Builder.matrices
    monkeypatch.setattr(Builder, "matrices", lambda self: built.append(self) or matrices(self))
    table = changes(lambda _: ipms, baseline, grid, Screening(**SCREENING))
    found = changed(baseline, table[table.model_set == "ipm_integration=bin_to_bin"])
    assert found.lro_var.tolist() == approx(exact.lro_var.tolist())
    assert len(built) == 4 and (exact.lro_var != baseline.lro_var).all()
