import numpy as np
import pytest
from matplotlib.figure import Figure
from pytest import approx
from support import drawn
from support.models import herb, random_model

import lifeluck as ll

RATES = {"survival", "growth", "shrinkage", "fecundity"}


def nonzero(found):
    return {(p.stage, p.rate): p.contribution for p in found.parts.itertuples() if p.contribution}


def test_the_parts_are_the_integrals_of_a_closed_form():
    """Mean offspring are f / d, with f from 1 to 3 and deaths d from 0.5 to 0.1."""
    found = ll.contrast(ll.Model([[0.5]], [[1]]), ll.Model([[0.9]], [[3]]), "lro_raw_mean")
    fecundity = 2 * np.log(5) / 0.4
    expected = {("stage 1", "fecundity"): fecundity, ("stage 1", "survival"): 28 - fecundity}
    assert nonzero(found) == approx(expected, rel=1e-12)


@pytest.mark.parametrize("census", ["pre", "post"])
@pytest.mark.parametrize("measure", ["lro_skew", "lro_var_growth", "lifespan_var", "lambda"])
def test_parts_add_up_and_change_sign(measure, census):
    a, b = (random_model(seed, 5, census=census, interval=2) for seed in (1, 2))
    found, values = ll.contrast(a, b, measure), ll.luck_table([a, b])[measure]
    assert set(found.parts.rate) == RATES
    assert found.total == approx(values[1] - values[0], rel=1e-12)
    assert found.parts.contribution.sum() == approx(found.total, rel=1e-12)
    assert ll.contrast(b, a, measure).parts.contribution.tolist() == approx(
        (-found.parts.contribution).tolist(), rel=1e-9, abs=1e-13
    )


@pytest.mark.parametrize(
    ("rate", "column"),
    [
        ("survival", [0, 0.045, 0.495, 0.225]),
        ("survival", [0, 0, 0, 0]),
        ("growth", [0, 0.05, 0.35, 0.45]),
        ("shrinkage", [0.1, 0.05, 0.45, 0.25]),
    ],
)
def test_one_changed_rate_takes_all(rate, column):
    a = herb(stages=list("abcd"))
    U = a.U.copy()
    U[:, 2] = column
    found = ll.contrast(a, a.replace(U=U), "lro_var")
    assert nonzero(found) == approx({("c", rate): found.total})
    assert drawn.bars(found.plot(Figure().subplots()))[:, 2] == approx([0, 0, found.total, 0])


def test_sharp_peaks_at_the_ends_are_not_missed():
    for a, b, measure in (
        (ll.Model([[0.2]], [[1]]), ll.Model([[1 - 1e-9]], [[2]]), "lro_raw_var"),
        (ll.Model([[0.2]], [[0]]), ll.Model([[0.5]], [[1e7]]), "p_breed"),
    ):
        assert set(ll.contrast(a, b, measure).parts.rate) == RATES


def test_births_and_laws_that_differ_get_their_own_parts():
    a, b = herb(birth=[1, 0, 0, 0]), herb(clutch="negative_binomial:2")
    found = ll.contrast(a, b).parts.groupby("rate").contribution.sum()
    variances = ll.luck_table([a, herb(), b]).lro_raw_var
    assert list(found[["birth", "clutch"]]) == approx(np.diff(variances))


@pytest.mark.parametrize("census", ["pre", "post"])
def test_tables_and_breeding_probabilities_are_interpolated(census):
    """One offspring or none, in three spellings."""

    def parts(law):
        means = [(s, p, p * s if census == "post" else p) for s, p in ((0.5, 0.2), (0.8, 0.9))]
        a, b = (ll.Model([[s]], [[f]], clutch=law(p), census=census) for s, p, f in means)
        return nonzero(ll.contrast(a, b, "lro_var"))

    expected = parts(lambda p: "bernoulli")
    assert parts(lambda p: ll.ClutchTable([[1 - p], [p]])) == approx(expected)
    assert parts(lambda p: ll.Breeding(p, "bernoulli")) == approx(expected)


def test_a_jump_is_named_and_equal_models_differ_in_nothing():
    a, b = (ll.Model([[0.5]], [[f]], clutch="fixed") for f in (0, 2))
    assert nonzero(ll.contrast(a, b, "p_breed")) == {("all stages", "jump"): 1}
    assert not nonzero(ll.contrast(herb(), herb()))


@pytest.mark.parametrize(
    ("other", "message"),
    [
        (random_model(0, 3), "number of stages is 4 in a and 3 in b"),
        (herb(interval=2), "interval is 1.0 in a and 2.0 in b"),
        (herb(census="post"), "census is pre in a and post in b"),
        (herb(stages=list("abdc")), "stage 3 is 'c' in a and 'd' in b"),
        (herb(sizes=[2, 4, 6, 9]), "size of stage 4 is 8 in a and 9 in b"),
    ],
)
def test_unlike_models_are_refused(other, message):
    with pytest.raises(ll.InputError, match=message):
        ll.contrast(herb(stages=list("abcd"), sizes=[2, 4, 6, 8]), other)


@pytest.mark.parametrize("census", ["pre", "post"])
def test_a_kind_of_luck_that_neither_model_has_has_no_parts(census):
    """Everyone who survives a Leslie matrix's age moves on, so there is no growth luck."""
    a, b = (
        ll.Model(np.eye(3, k=-1) * s, [[0, f, 0], [0] * 3, [0] * 3], census=census)
        for s, f in (([0.3, 0.7, 0], 1.7), ([0.61, 0.43, 0], 2.9))
    )
    for measure in ("lifespan_var_growth", "lro_var_growth", "lro_raw_var_growth"):
        assert not nonzero(ll.contrast(a, b, measure))


def test_births_that_change_abruptly_get_their_own_part():
    """Two separate populations: the first grows faster in a, and the second in b."""
    U = np.diag([0.5, 0.75])
    a, b = (ll.Model(U, np.diag(f)) for f in ([1, 0.1], [0.2, 0.9]))
    parts = ll.contrast(a, b, "lifespan_mean").parts.groupby("rate").contribution.sum()
    assert parts.to_dict() == approx(dict.fromkeys(RATES, 0) | {"birth": 4 - 2})
