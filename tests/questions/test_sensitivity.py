"""Derivatives against finite differences of `luck_table`, which shares none of their code."""

import numpy as np
import pytest
from matplotlib.figure import Figure
from pytest import approx
from support import drawn
from support.models import herb, random_model

import lifeluck as ll
from lifeluck.base.measures import WITH_DERIVATIVES
from lifeluck.chain.adjoint import gradient
from lifeluck.chain.stack import stack

STEP = 1e-4
FORWARD = np.array([-25, 48, -36, 16, -3]) / 12
RAW_KINDS = ("birth", "survival", "growth", "fecundity")
# Stage 3 has no survivors, nobody reaches stage 4, and offspring are of two kinds.
U = np.array([[0.2, 0.1, 0, 0], [0.4, 0.3, 0, 0.5], [0, 0.35, 0, 0], [0, 0, 0, 0.2]])
F = np.array([[0.05, 0.4, 0.5, 0.1], [0.1, 0.05, 0.1, 0], [0, 0, 0, 0], [0, 0, 0, 0]])


class Geometric(ll.Clutch):
    """A user's own law."""

    law = ll.NegativeBinomial(1.0)
    moments, none_and_some = law.moments, law.none_and_some
    pmf, pgf_complement = law.pmf, law.pgf_complement


def thinned_table(mean):
    """Clutches of three, of which each is kept with the chance that gives the mean."""
    p = mean / 3 / 0.7
    table = 0.7 * np.array([(1 - p) ** 3, 3 * p * (1 - p) ** 2, 3 * p**2 * (1 - p), p**3])
    table[0] += 0.3
    return ll.ClutchTable(table)


LAWS = {
    "poisson": "poisson",
    "bernoulli": "bernoulli",
    "fixed": "fixed",
    "negative binomial": "negative_binomial:0.6",
    "breeding": ll.Breeding([0.3, 0.5, 0.9, 1], "negative_binomial:2"),
    "breeding, fixed": ll.Breeding(0.4, "fixed"),
    "table": thinned_table,
    "own": Geometric(),
}


def build(U, F, law="poisson", census="pre", birth=None):
    if callable(law):
        survivors = np.maximum(U.sum(axis=0), 1e-9) if census == "post" else 1
        law = law(F.sum(axis=0) / survivors)
    return ll.Model(U, F, 2.0, birth, law, census)


def differences(make, U, F, changes, raw_kinds=False):
    """One-sided, so that entries of 0 can be raised: a row for each change (dU, dF)."""
    models = [make(U + k * STEP * dU, F + k * STEP * dF) for dU, dF in changes for k in range(5)]
    table = ll.luck_table(models)
    if raw_kinds:
        parts = [ll.partition(model).variance for model in models]
        table = table.assign(**{f"lro_raw_var_{k}": [p[k] for p in parts] for k in RAW_KINDS})
    names = [name for name in WITH_DERIVATIVES if name in table]
    return {name: table[name].to_numpy().reshape(-1, 5) @ FORWARD / STEP for name in names}


@pytest.mark.parametrize("census", ["pre", "post"])
@pytest.mark.parametrize(
    ("law", "birth"), [*((law, None) for law in LAWS), ("fixed", [3, 1, 0, 0])]
)
def test_every_entry_for_every_law_and_census(law, census, birth):
    def make(U, F):
        return build(U, F, LAWS[law], census, birth)

    breeds = np.array([1, 1, census == "pre", 1], bool)
    model, units = make(U, F * breeds), np.eye(32).reshape(32, 2, 4, 4)
    possible = ~units[:, 1, :, ~breeds].any(axis=(0, 2))
    expected = differences(make, U, model.F, units[possible], raw_kinds=law == "poisson")
    row = ll.luck_table(model).iloc[0]
    for measure, slopes in expected.items():
        found = ll.sensitivity(model, measure)
        assert found.value == approx(row.get(measure, found.value), rel=1e-12)
        assert np.ravel([found.U, found.F])[possible] == approx(slopes, rel=1e-6, abs=1e-7), measure
        assert np.isfinite(found.F).all()


def test_a_periodic_life_cycle_and_a_stable_population_without_offspring():
    leslie = np.diag([0.5, 0.6], -1), np.array([[0, 0, 4], [0, 0, 0], [0, 0, 0.0]])
    ageing = np.array([[0.1, 0, 0], [0.3, 0.1, 0], [0, 0.3, 0.9]]), np.diag([0.1, 0.3, 0])
    for (U, F), count in ((leslie, 18), (ageing, 0)):
        units = np.eye(18).reshape(18, 2, 3, 3)
        chosen = (np.arange(18) < count) | (np.ravel([U, F]) > 0)
        for measure, slopes in differences(build, U, F, units[chosen]).items():
            found = ll.sensitivity(build(U, F), measure)
            assert np.ravel([found.U, found.F])[chosen] == approx(slopes, rel=1e-6, abs=1e-7)


def test_a_large_model():
    model, random = random_model(3, n=170), np.random.default_rng(0)
    change = model.U * random.normal(size=model.U.shape), model.F * random.normal(size=170)
    for measure, slope in differences(ll.Model, model.U, model.F, [change]).items():
        found = ll.sensitivity(model, measure)
        assert (found.U * change[0] + found.F * change[1]).sum() == approx(slope, 1e-6, 1e-9)


def test_a_stack_gives_what_its_members_do():
    births = [None, [1, 1, 0, 0]] * 4
    models = [build(U, F, law, birth=b) for law, b in zip(LAWS.values(), births, strict=True)]
    found = gradient(stack(models), "lro_skew", np.full(8, 2.0))
    assert approx(np.array([ll.sensitivity(m, "lro_skew").F for m in models])) == found.F


def test_rates_are_traded_as_defined():
    model = herb(stages=["seed", "small", "medium", "large"])
    U, F, s = model.U, model.F, model.U[:, 2].sum()
    changes = np.zeros((4, 2, 4, 4))
    changes[0, 0, :, 2] = U[:, 2] / s
    changes[1, 0, [3, 2], 2] = changes[2, 0, [1, 2], 2] = s, -s
    changes[3, 1, :, 2] = F[:, 2] / F[:, 2].sum()
    found = ll.sensitivity(model, "lro_var")
    rows = found.by_rate().query("stage == 'medium'")
    assert list(rows.rate) == ["survival", "growth", "shrinkage", "fecundity"]
    assert list(rows.value) == approx([0.85, 0.25 / 0.85, 0.05 / 0.85, 0.42])
    assert list(rows.sensitivity) == approx(differences(ll.Model, U, F, changes)["lro_var"])
    assert list(rows.elasticity) == approx(list(rows.value * rows.sensitivity / found.value))
    entry = found.to_frame().set_index(["matrix", "from", "to"]).loc["U", "small", "medium"]
    assert list(entry) == approx([0.3, found.U[2, 1], 0.3 * found.U[2, 1] / found.value])


def test_elasticities_of_lambda_add_up_to_one():
    assert ll.sensitivity(herb(), "lambda").to_frame().elasticity.sum() == approx(1)


def test_nearly_certain_survival_keeps_its_digits():
    s = 1 - 2.0**-30
    found = ll.sensitivity(ll.Model([[s]], [[1]]), "lifespan_var")
    assert found.U[0, 0] == approx((1 + s) / (1 - s) ** 3, rel=1e-12)


def test_a_way_into_an_endless_stage_has_no_derivative():
    found = ll.sensitivity(ll.Model(np.diag([0.5, 1]), np.diag([1, 0])), "lifespan_mean")
    assert found.U[0, 0] == 4 and np.isnan(found.U[1, 0]) and np.isnan(found.F[1, 0])
    assert found.by_rate().elasticity.sum(skipna=False) == 1


def test_the_plot_shows_the_elasticities():
    found = ll.sensitivity(herb())
    bars = drawn.bars(found.plot(Figure().subplots()))
    assert bars[np.argsort(bars[:, 1]), 2] == approx(found.by_rate().elasticity)
    many = ll.sensitivity(random_model(0, n=20))
    line = drawn.curves(many.plot(Figure().subplots()))["Growth"]
    assert line[:, 1] == approx(many.by_rate().query("rate == 'growth'").elasticity)


@pytest.mark.parametrize(
    ("model", "measure", "message"),
    [
        (herb(), "lro_vra", "did you mean 'lro_var'"),
        (herb(), "longevity", "no derivatives of 'longevity'"),
        (ll.Environments.equally_likely([herb()] * 2), "lro_var", "takes a Model"),
        (ll.Model([[1]], [[1]]), "lro_var", "immortal"),
        (ll.Model([[0]], [[1]]), "lifespan_skew", "certain"),
        (ll.Model([[0.5, 0], [0.2, 0.5]], np.eye(2)), "lambda", "repeated"),
        (ll.Model(np.eye(2) / 2, np.eye(2)), "lambda", "repeated"),
        (ll.Model(np.diag([0.5, 0.25]), np.diag([1, 1.25])), "lro_var", "repeated"),
    ],
)
def test_what_has_no_derivative_is_refused(model, measure, message):
    with pytest.raises(ll.InputError, match=message):
        ll.sensitivity(model, measure)
