"""Inputs that have tripped other tools, and closed forms."""

import numpy as np
import pytest
from pytest import approx
from support.models import herb

import lifeluck as ll

NONE = np.zeros((2, 2))


def row(*arguments, **options):
    return ll.luck_table([ll.Model(*arguments, **options)]).iloc[0]


def test_variance_across_birth_states():
    found = row([[0.2, 0], [0.4, 0.8]], NONE, birth=[0.5, 0.5])
    assert (found.lifespan_mean, found.lifespan_var) == approx((4.375, 18.671875), 1e-13)


def test_lifespan_counts_censuses_from_one():
    model = ll.Model([[0.2, 0], [0.4, 0.8]], NONE, birth=[1, 0])
    assert ll.distribution(model, "lifespan", 3).pmf == approx([0, 0.4, 0.16, 0.096])


def test_several_offspring_types():
    model = ll.Model([[0, 0, 0], [0, 0, 0], [0.2, 0.6, 0.5]], [[0, 0, 3], [0, 0, 1], [0, 0, 0]])
    assert ll.partition(model).mean == approx(2.4)
    assert ll.lucky_few(model, offspring=0).lucky.birth == approx([0.75, 0.25, 0])


def test_unreachable_breeding():
    found = row([[0.4, 0], [0, 0.7]], [[0, 5], [0, 0]], birth=[1, 0])
    assert found.p_breed == 0 and found.lifespan_mean == approx(5 / 3)
    assert np.isnan([found.maturity_age, found.lro_skew, found.lro_raw_skew]).all()
    assert "nobody breeds" in found.note


def test_an_immortal_model_leaves_its_batch_alone():
    immortal = ll.Model([[0.3, 0], [0.2, 1]], NONE, birth=[1, 0])
    unreachable = ll.Model([[0.3, 0], [0, 1]], NONE, birth=[1, 0])
    table = ll.luck_table([immortal, unreachable])
    assert np.isnan(table.lifespan_mean[0]) and "stage 2" in table.note[0]
    assert (table.lifespan_mean[1], table.lifespan_var[1]) == approx((10 / 7, 30 / 49))
    with pytest.raises(ValueError, match=r"immortal.*stage 2"):
        ll.partition(immortal)


def test_survival_above_one_is_refused_but_rounding_is_not():
    with pytest.raises(ValueError, match=r"stage 1 sums to 1\.1"):
        ll.Model([[0.3, 0], [0.8, 0.6]], NONE)
    U = [[0.33, 0, 0], [0.56, 0, 0], [0.11, 0, 0]]
    assert row(U, np.zeros((3, 3)), birth=[1, 0, 0]).lifespan_mean == approx(1 + 1 / 0.67)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"F": [[0, np.nan], [0, 0]]}, "F from stage 2 to stage 1 is missing"),
        ({"U": [[-0.1, 0], [0, 0]]}, "is -0.1"),
        ({"U": [[0.1, 0]]}, "square"),
        ({"F": [[1]]}, "U has 2 stages, but F has 1"),
        ({"U": [["a", 0], [0, 0]]}, "numbers"),
        ({"birth": [0, 0]}, "every weight is 0"),
        ({"birth": [1]}, "1 weights"),
        ({"interval": 0}, "interval"),
        ({"clutch": "gamma"}, "gamma"),
        ({"clutch": "bernoulli"}, "stage 2 has a mean clutch of 2"),
        ({"census": "post", "U": [[0.5, 0], [0.2, 0]]}, "stage 2 has 2 offspring but no survivors"),
    ],
)
def test_bad_input_names_its_cause(changes, message):
    with pytest.raises(ValueError, match=message):
        ll.Model(**{"U": [[0.2, 0], [0.4, 0.8]], "F": [[0, 2], [0, 0]]} | changes)


def test_periodic_life_cycle():
    found = row(0.5 * np.eye(3, k=-1), 32 * np.eye(3, k=2))
    assert (found["lambda"], found.lro_raw_mean, found.generation_time) == approx((2, 8, 3))
    assert found.iteroparity == approx(0, abs=1e-12)
    assert np.isnan(found.longevity) and "always fatal" in found.note


@pytest.mark.parametrize(
    ("census", "variance", "p_zero"), [("pre", 4, 0.22540), ("post", 10, 0.53629)]
)
def test_census_types(census, variance, p_zero):
    model = ll.Model([[0.5]], [[1]], census=census)
    assert ll.partition(model).variance["total"] == approx(variance)
    assert ll.distribution(model).p_zero == approx(p_zero, abs=5e-6)


@pytest.mark.parametrize("s", [0.3, 0.9, 0.9999])
def test_one_stage_in_closed_form(s):
    f, years = 0.7, 2
    found, d, none = row([[s]], [[f]], years), 1 - s, np.exp(-f)
    breeds = (1 - none) / (1 - s * none)
    expected = {
        "lifespan_mean": years / d,
        "lifespan_var": years**2 * s / d**2,
        "lifespan_skew": (1 + s) / s**0.5,
        "lifespan_kurt": 6 + d**2 / s,
        "p_breed": breeds,
        "lro_var_fecundity": breeds * f / d,
        "lro_var_survival": (breeds * f) ** 2 * s / d**2,
        "maturity_age": years / (1 - s * none),
        "breeder_lifespan": years * (1 / (1 - s * none) + s / d),
        "longevity": years * (1 / (1 - s * none) + 1 / d),
        "generation_time": years * (s + f) / f,
        "iteroparity": -np.log(d) - s * np.log(s) / d,
        "clutch_size": breeds * f,
        "lambda_annual": (s + f) ** 0.5,
    }
    assert found[list(expected)].to_dict() == approx(expected, 1e-9)


def test_a_certain_lifespan_has_no_luck_at_all():
    found = row(np.eye(7, k=-1), np.eye(7, k=6), interval=0.1)
    assert found.filter(regex="lifespan_(var|skew|mu3)").eq(0).all()


def test_a_birth_stage_that_the_stable_population_lacks_adds_no_luck():
    """Stage 1 renews itself in one step. Stage 2 would live longer, but dies out."""
    found = row([[0, 0], [0, 0.5]], [[2, 0], [0, 0.1]])
    assert (found.lifespan_mean, found.lifespan_var, found.lifespan_skew) == (1, 0, 0)


def test_iteroparity_is_the_plain_sum():
    model = herb(birth=[1, 0, 0, 0])
    weights = np.array(
        [model.F.sum(0) @ np.linalg.matrix_power(model.U, a)[:, 0] for a in range(600)]
    )
    p = weights[weights > 0] / weights.sum()
    assert ll.luck_table(model).iteroparity[0] == approx(-p @ np.log(p), abs=1e-8)


def test_models_are_read_only_and_tables_may_be_empty():
    with pytest.raises(ValueError, match="read-only"):
        herb().U[0, 0] = 1
    assert list(ll.luck_table([]).columns) == list(ll.luck_table(herb()).columns)
