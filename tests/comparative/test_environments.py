import numpy as np
from pytest import approx
from support.models import herb, random_model

import lifeluck as ll
from lifeluck.comparative.environments import environmental_luck
from lifeluck.comparative.weather import weather


def dated(model, number, year, **metadata):
    return model.replace(
        metadata={"model_id": str(number), "kind": "mpm", "year": str(year)} | metadata
    )


def test_yearly_models_become_environments():
    models = [dated(random_model(k), k, 2000 + k % 4, site="ab"[k > 4]) for k in range(7)]
    models.insert(0, dated(herb(), "mean", 2000, site="a", composite="Mean"))
    row = environmental_luck(models, 3, 0.5).set_index("outcome").loc["lro_raw"]
    expected = ll.partition(ll.Environments(models[1:5], 0.5 * np.eye(4) + 0.125)).variance
    assert (row.model_ids, row.var_environment) == ("0 1 2 3", approx(expected["environment"]))
    assert "2 further" in row.note


def test_a_year_is_a_single_plots_and_has_the_time_step_of_the_others():
    models = [
        dated(herb(), "pooled", 2000, composite="Pooled"),
        dated(herb(), "plot", 2000, composite="Individual"),
        dated(herb(), "next", 2001),
        dated(herb().replace(interval=2), "biennial", 2002),
    ]
    assert set(environmental_luck(models, 2, 0).model_ids) == {"plot next"}


def test_a_treatment_is_not_weather():
    kinds = {"control": herb(), "grazed": herb().replace(U=herb().U / 2)}
    models = [
        dated(model, name, 2018 + 2 * k + year, treatment=name)
        for k, (name, model) in enumerate(kinds.items())
        for year in range(2)
    ]
    table = environmental_luck(models, 2, 0).query("outcome == 'lro'")
    assert list(table.treatment) == list(kinds)
    assert list(table.var_environmental_share) == approx([0, 0], abs=1e-15)


def test_the_year_of_birth_counts_as_environment():
    """An annual has a Poisson clutch of 1 or 5: a variance of 3 within years and 4 between."""
    years = [dated(ll.Model([[0]], [[f]]), f, f) for f in (1, 5)]
    row = environmental_luck(years, 2, 0).set_index("outcome").loc["lro_raw"]
    assert row.var_environmental_share == approx(4 / 7)
    assert weather(years, 0, None)["lro_raw_environmental_share"] == approx(4 / 7)


def test_sampling_error_alone():
    """The mean clutches of k years, each of n annuals, spread by f (k - 1) / (k n) around f."""
    row = weather([ll.Model([[0]], [[f]]) for f in (1, 2, 3, 4, 5)], 0, [np.array([50])] * 5)
    assert row["lro_raw_sampling_share"] == approx(0.8 / 50, rel=0.1)
    assert row["lro_raw_sampling_high"] == approx(9.49 / 250, rel=0.15)  # χ² with 4 degrees


def test_sampling_error_in_survival_and_in_other_clutches():
    """Whichever single event a life's variance comes from, the share is (k - 1) / (k n)."""
    years = [ll.Model([[0]], [[2]], clutch="negative_binomial:0.5")] * 5
    assert weather(years, 0, [np.array([50])] * 5)["lro_raw_sampling_share"] == approx(0.016, 0.1)
    years = [ll.Model([[0, 0], [0.3, 0]], [[0, 4], [0, 0]], clutch="fixed")] * 5
    row = weather(years, 0, [np.array([10, 0])] * 5)
    assert [row["lifespan_sampling_share"], row["lro_raw_sampling_share"]] == approx(
        [0.08] * 2, 0.1
    )


def test_an_immortal_population_gets_a_note_and_spoils_no_other():
    models = [
        dated(ll.Model([[s]], [[f]]), f"{s} {f}", f, site=str(s))
        for s in (0, 1, 0.5)
        for f in (1, 5)
    ]
    table = environmental_luck(models, 2, 0).query("outcome == 'lro_raw'")
    assert table["var"].tolist() == approx([7, np.nan, 2 * 7 + 2 * 9], nan_ok=True)
    assert table.note.str.startswith("immortal").tolist() == [False, True, False]
