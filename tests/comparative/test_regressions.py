import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from pytest import approx
from scipy import stats
from support.studies import BOOTSTRAP, luck

from lifeluck.comparative import regressions


@pytest.fixture(scope="module")
def planted():
    """The slope is 0.4 between 60 species in 10 orders, and about 1.5 within them."""
    random = np.random.default_rng(0)
    species = random.integers(60, size=300)
    mean, apart = random.normal(0, 2, 60)[species], random.normal(0, 0.3, 300)
    y = 0.4 * mean + random.normal(1.5, 0.5, 60)[species] * apart + random.normal(0, 0.05, 300)
    y += random.normal(0, 0.2, 60)[species] + random.normal(0, 2, 10)[species % 10]
    table = pd.DataFrame({"u": mean + apart, "v": y, "species": [f"s{k}" for k in species]})
    table = table.assign(order=[f"o{k % 10}" for k in species], group="animals", growth_form="")
    table = table.assign(lifespan_var=10**table.u, lro_var=10**y, lifespan_skew=1, lro_skew=1)
    return table.assign(source="", model_id="", **{"class": "Aves"})


def test_the_ordinary_and_robust_lines(planted):
    row, fit = regressions.regressions(planted, BOOTSTRAP).iloc[0], smf.ols("v ~ u", planted).fit()
    assert (row.intercept, row.slope, row.r2) == approx((*fit.params, fit.rsquared))
    assert (row.low, row.high) == approx(tuple(fit.conf_int().loc["u"]))
    assert row.p == approx(fit.pvalues["u"], rel=1e-6, abs=0) and row.x_max == approx(
        10 ** planted.u.max()
    )
    robust = stats.theilslopes(planted.v, planted.u, method="joint")
    assert (row.robust_slope, row.robust_intercept) == approx(robust[:2])
    by_species = smf.ols("v ~ u", planted).fit(
        cov_type="cluster", cov_kwds={"groups": planted.species.factorize()[0]}
    )
    assert (row.species_low, row.species_high) == approx(
        tuple(by_species.conf_int().loc["u"]), abs=0.025
    )


def test_sampled_pairs_give_nearly_the_same_robust_slope(planted, monkeypatch):
    monkeypatch.setattr(regressions, "MOST_PAIRS", 20_000)
    slope = regressions.regressions(planted, BOOTSTRAP).robust_slope[0]
    assert slope == approx(stats.theilslopes(planted.v, planted.u)[0], abs=0.01)


def test_mixed_models_are_those_of_statsmodels_and_find_both_slopes(planted):
    table = planted.assign(mean=planted.groupby("species").u.transform("mean"))
    # From its usual start, statsmodels stops at the lower of two peaks of the first likelihood.
    nesting = {"groups": "order", "re_formula": "1", "vc_formula": {"s": "0 + species"}}
    one, two = (
        smf.mixedlm(formula, table, **nesting).fit(start_params=np.array([10.0, 10.0]))
        for formula in ("v ~ u", "v ~ mean + I(u - mean)")
    )
    row = regressions.mixed_models(planted, "order", BOOTSTRAP).iloc[0]
    assert (row.intercept, row.slope) == approx(tuple(one.fe_params), abs=1e-3)
    variances = one.cov_re.iloc[0, 0], one.vcomp[0], one.scale
    assert (row.var_taxon, row.var_species, row.var_residual) == approx(variances, rel=0.01)
    assert (row.slope_between, row.slope_within) == approx(tuple(two.fe_params.iloc[1:]), abs=1e-4)
    assert (row.between_low, row.between_high) == approx(tuple(two.conf_int().iloc[1]), abs=1e-3)
    # The p-value is tiny, so compare the z that it stands for.
    assert stats.norm.isf(row.p_between / 2) == approx(two.tvalues.iloc[1], abs=0.01)
    assert row.between_low < 0.4 < row.between_high and row.within_low < 1.5 < row.within_high
    # Slopes vary among species, which the model's own interval ignores.
    assert row.within_high - row.within_low > 1.5 * 3.92 * two.bse.iloc[2]


def test_what_cannot_be_fitted_says_why(planted):
    exact = regressions.mixed_models(
        planted.assign(lro_var=planted.lifespan_var), "order", BOOTSTRAP
    )
    assert not exact.converged.any() and exact.slope.isna().all()
    assert "did not converge" in exact.note[0] and "does not vary" in exact.note[1]
    few = luck().iloc[:3]
    assert regressions.regressions(few, BOOTSTRAP).note.str.contains("too few").all()
    assert regressions.mixed_models(few, "order", BOOTSTRAP).note.str.contains("too few").all()
