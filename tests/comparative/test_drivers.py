import numpy as np
import pandas as pd
import pytest
from pytest import approx
from support.models import herb

import lifeluck as ll
from lifeluck.base.tidy import read_table, write_table
from lifeluck.comparative import drivers, treatments
from lifeluck.comparative.bootstrap import Bootstrap
from lifeluck.screening.settings import Screening
from lifeluck.sources.record import Record

BOOTSTRAP = Bootstrap(200, 0)


def adult(survival, species):
    return ll.Model([[survival]], [[0.5]], metadata={"species": species, "group": "animals"})


def record(name, fecundity, treatment="Unmanipulated", survival=0.5, **about):
    about = {"species": "a", "group": "plants", "site": "1", "year": "1"} | about
    metadata = about | {"model_id": name, "treatment": treatment, "source": "s", "kind": "mpm"}
    return Record(metadata, np.array([[survival]]), np.array([[fecundity]]), 1.0)


@pytest.fixture
def through_file(tmp_path):
    def reread(table, read=read_table):
        write_table(table, tmp_path / "table.csv")
        return read(tmp_path / "table.csv")

    return reread


def test_elasticities_are_summed_over_stages_and_a_bad_model_is_a_note():
    models = [herb(), ll.Model([[1]], [[1]]), adult(0.5, "a"), herb().replace(F=herb().F * 1e300)]
    table = drivers.drivers(models).set_index(["model_id", "measure"]).sort_index()
    expected = ll.sensitivity(herb(), "lro_var").by_rate().groupby("rate").elasticity.sum()
    assert dict(table.loc["1", "lro_var"][["rate", "elasticity"]].values) == approx(dict(expected))
    assert table.loc["2"].elasticity.isna().all() and table.loc["2"].note.all()
    assert table.loc["3", "lifespan_var"].elasticity.tolist() == [3, 0, 0, 0]


def test_a_species_counts_once(through_file):
    """Lifespan variance is s / (1 - s)², whose elasticity is (1 + s) / (1 - s)."""
    survivals = np.array([0.2, 0.4, 0.5, 0.6, 0.8])
    models = [adult(s, str(s)) for s in survivals] + [adult(0.8, "0.8")] * 9
    luck = ll.luck_table(models).assign(generation_time=[m.U[0, 0] * 10 for m in models])
    species = drivers.by_species(
        luck, through_file(drivers.drivers(models), drivers.read_elasticities)
    )
    row = drivers.summary(species, BOOTSTRAP).iloc[0]
    assert (row.measure, row.rate, row.n_species) == ("lifespan_var", "survival", 5)
    assert [row["median"], row.largest, row.tau] == approx([3, 1, 1])
    assert species.lifespan_var_survival.tolist() == approx((1 + survivals) / (1 - survivals))


def test_a_treatment_meets_its_closest_controls(through_file):
    records = [
        record("near", 1.0),
        record("far", 4.0, site="2"),
        record("other species", 9.0, species="b"),
        record("fed", 2.0, "Fed"),
        record("moved", 1.0, "Fed", site="3"),
        record("later", 8.0, "Fed", site="2", year="2"),
        record("alone", 1.0, "Fed", site="3", year="2"),
        record("wrong", 1.0, "Fed", survival=1.5),
    ]
    settings = Screening(treatment=["Unmanipulated"], lambda_range=[0.9, 1.1])
    pairs = through_file(treatments.treatments(lambda: records, settings))
    assert list(pairs.model_id) == ["fed", "moved", "later", "alone", "wrong"]
    assert list(pairs.control_ids[:3]) == ["near", "near far", "far"]
    assert list(pairs.lro_raw_mean_ratio[:3]) == approx([2, 0.4, 2])
    assert pairs.lro_raw_var_ratio[0] == approx(12 / 4)  # 2f + 2f²
    assert pairs.opportunity_ratio[0] == approx((12 / 16) / (4 / 4))
    assert "no control" in pairs.note[3] and "1.5" in pairs.note[4]

    summary = treatments.summary(treatments.by_species(pairs), BOOTSTRAP)
    means = summary[summary.measure == "lro_raw_mean"].set_index("pairs")
    assert list(means.n_pairs) == [3, 1, 1, 2] and list(means.ratio) == approx([2, 2, 0.4, 2])


def test_changes_in_either_direction_count_by_their_size():
    species = pd.DataFrame(
        {"species": list("abc"), "group": "plants", "pairs": "all", "n_pairs": 1}
    )
    ratios = species.assign(**{name: [1 / 8, 1, 4] for name in treatments.RATIOS})
    row = treatments.summary(ratios, BOOTSTRAP).iloc[0]
    assert (row.ratio, row.fold) == approx((1, 4))
    elasticities = species.assign(generation_time=1, **dict.fromkeys(drivers.COLUMNS, 1.0))
    elasticities["lifespan_var_growth"] = [-2, -2, 0]
    assert drivers.summary(elasticities, BOOTSTRAP).largest[1] == approx(2 / 3)


def test_a_row_lists_only_so_many_controls():
    records = [*(record(f"c{k}", 1.0 + k) for k in range(103)), record("fed", 26.0, "Fed")]
    row = treatments.treatments(lambda: records, Screening()).iloc[0]
    assert row.control_ids.endswith("c99 and 3 more") and row.lro_raw_mean_ratio == approx(0.5)


def test_a_study_without_models_has_empty_tables(through_file):
    by_model = through_file(drivers.drivers([]), drivers.read_elasticities)
    species = drivers.by_species(through_file(ll.luck_table([])), by_model)
    pairs = treatments.by_species(through_file(treatments.treatments(list, Screening())))
    for table in (drivers.summary(species, BOOTSTRAP), treatments.summary(pairs, BOOTSTRAP)):
        assert table.empty and "n_species" in table
