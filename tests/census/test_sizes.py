"""`fit_ipm` recovers a known IPM, and regressions serve as vital rates."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from matplotlib.figure import Figure
from numpy.testing import assert_allclose
from pytest import approx
from scipy.special import expit

import lifeluck as ll

pytestmark = pytest.mark.filterwarnings("error::lifeluck.census.estimator.RecordsWarning")
RATES = {
    "survival": lambda z: expit(-0.5 + 0.6 * z),
    "growth": ll.Normal(lambda z: 1.1 + 0.7 * z, 0.45),
    "fecundity": lambda z: np.exp(-2 + 0.6 * z),
    "offspring": ll.Normal(1, 0.3),
}
SHRUB = ll.IPM(-1, 8, **RATES, clutch=ll.NegativeBinomial(2))
COMPARED = ["lifespan_mean", "lifespan_var", "lro_raw_mean", "lro_raw_var", "lambda"]


def shrubs(count, seed=0, cv=0.0):
    """Sizes are continuous, and the study ends after ten censuses."""
    random, rows = np.random.default_rng(seed), []
    plant, size = np.arange(count), random.normal(1, 0.3, count)
    year, quality = plant % 6, random.gamma(cv**-2, cv**2, count) if cv else np.ones(count)
    while len(plant):
        offspring = random.poisson(random.gamma(2, quality[plant] * RATES["fecundity"](size) / 2))
        rows.append(pd.DataFrame({"id": plant, "year": year, "size": size, "offspring": offspring}))
        lives = (random.random(len(plant)) < RATES["survival"](size)) & (year < 9)
        plant, year = plant[lives], year[lives] + 1
        size = random.normal(1.1 + 0.7 * size[lives], 0.45)
    return pd.concat(rows).sort_values(["id", "year"], ignore_index=True)


RECORDS = shrubs(800)
LATER = RECORDS.groupby("id")["size"].shift(-1)
PAIRS = RECORDS.assign(z=RECORDS["size"], z1=LATER, surv=1 * LATER.notna()).query("year < 9")


def measures(model):
    return ll.luck_table(model)[COMPARED].iloc[0].to_numpy()


@pytest.mark.parametrize("own", [True, False], ids=["independent", "simulate"])
def test_a_known_ipm_is_recovered(own):
    fit = ll.fit_ipm(shrubs(20_000) if own else ll.simulate(SHRUB, 20_000, cohorts=6, years=10))
    truth = [-0.5, 0.6, 1.1, 0.7, np.log(0.45**2), -2, 0.6, 1, 0.3, 2]
    assert isinstance(fit.model, ll.IPM)
    assert_allclose(fit.to_frame().estimate, truth, rtol=0.06, atol=0.02)
    assert_allclose(measures(fit.model), measures(SHRUB), rtol=0.15)


def test_intervals_are_as_wide_as_the_estimates_scatter():
    estimates = [ll.partition(ll.fit_ipm(shrubs(800, k), bins=30).model).mean for k in range(15)]
    found = ll.fit_ipm(RECORDS, bins=30).intervals(100).set_index("measure").loc["lro_raw_mean"]
    assert found.low < ll.partition(SHRUB).mean < found.high
    assert np.log(found.high / found.low) == approx(3.92 * np.log(estimates).std(), rel=0.35)


def test_size_is_not_mistaken_for_a_lasting_difference():
    assert ll.fit_ipm(RECORDS, bins=30).beyond_luck().p > 0.05
    assert ll.fit_ipm(shrubs(800, cv=0.8), bins=30).beyond_luck().p < 0.01


def test_every_layout_gives_the_same_regressions():
    expected = ll.fit_ipm(RECORDS).to_frame().estimate
    wide = RECORDS.pivot(index="id", columns="year")
    renamed = RECORDS.rename(columns={"size": "height"})
    assert_allclose(ll.fit_ipm(wide).to_frame().estimate, expected)
    found = ll.fit_ipm(renamed, size="height", growth="height").to_frame()
    assert_allclose(found.estimate, expected)
    pairs = ll.fit_ipm(PAIRS[["z", "z1", "surv", "offspring"]], birth=RATES["offspring"])
    assert_allclose(pairs.to_frame().estimate[:5], expected[:5])


def test_formulas_and_fitted_models_replace_the_defaults():
    survival = smf.logit("surv ~ z + I(z**2)", PAIRS).fit(disp=False)
    by_formula = ll.fit_ipm(RECORDS, survival="survived ~ size + I(size**2)")
    assert_allclose(by_formula.regressions["survival"].params, survival.params, rtol=1e-5)
    by_model = ll.fit_ipm(RECORDS, survival=survival)
    assert_allclose(by_model.model.U, by_formula.model.U, atol=1e-7)
    with pytest.warns(ll.RecordsWarning, match=r"held fixed \(survival\)"):
        by_model.intervals(5)
    with pytest.warns(ll.RecordsWarning, match="does not fit"):
        constant = ll.fit_ipm(RECORDS, survival=0.5, fecundity=lambda z: 2 + 0 * z)
    assert ll.partition(constant.model).mean == approx(4)


def test_an_ipm_takes_regressions_what_they_predict_and_functions():
    fits = [
        smf.logit("surv ~ z", PAIRS).fit(disp=False),
        smf.ols("z1 ~ z", PAIRS).fit(),
        smf.poisson("offspring ~ z", PAIRS).fit(disp=False),
        smf.logit("bred ~ z", PAIRS.assign(bred=1 * (PAIRS.offspring > 0))).fit(disp=False),
    ]
    links = (expit, np.asarray, np.exp, expit)
    by_hand = [
        lambda z, fit=fit, link=link: link(fit.params["Intercept"] + fit.params["z"] * z)
        for fit, link in zip(fits, links, strict=True)
    ]
    predicted = [lambda z, fit=fit: fit.predict(pd.DataFrame({"z": z})) for fit in fits]

    def model(s, g, f, b):
        return ll.IPM(-1, 8, s, ll.Normal(g, 0.45), f, ll.Normal(1, 0.3), clutch=ll.Breeding(b))

    expected = measures(model(*by_hand))
    assert_allclose(measures(model(*fits)), expected)
    assert_allclose(measures(model(*predicted)), expected)
    s, g, f, b = predicted
    inside = ll.IPM(
        -1, 8, s, lambda z: ll.Normal(g(z), 0.45), f, ll.Normal(1, 0.3), clutch=ll.Breeding(b)
    )
    assert_allclose(measures(inside), expected)


def test_years_and_groups_are_fitted_apart_on_one_mesh():
    fit = ll.fit_ipm(RECORDS.assign(site=RECORDS.id % 2), bins=20)
    year = smf.logit("surv ~ z", PAIRS.query("year == 3")).fit(disp=False)
    model = fit.years().models[3]
    assert_allclose(model.U.sum(axis=0), year.predict(pd.DataFrame({"z": model.sizes})), rtol=1e-3)
    odd = fit.by("site")["1"]
    assert odd.individuals == 400 and np.array_equal(odd.model.sizes, fit.model.sizes)


def test_each_fit_is_drawn_over_its_records():
    fit = ll.fit_ipm(RECORDS)
    axes = fit.plot(Figure().subplots(2, 2)).ravel()
    sizes, survival = axes[0].lines[-1].get_data()
    assert_allclose(survival, fit.regressions["survival"].predict(pd.DataFrame({"size": sizes})))
    assert len(axes[1].lines[0].get_xdata()) == LATER.count()
    assert all(axis.get_xlabel() and axis.get_ylabel() for axis in axes)


@pytest.mark.parametrize(
    ("records", "options", "message"),
    [
        (RECORDS, {"growth": "size + rain"}, "growth cannot be fitted as 'size . rain'"),
        (RECORDS, {"growth": "offspring ~ size"}, 'write "next_size ~'),
        (RECORDS, {"stages": ["a"]}, "stages= does not apply"),
        (RECORDS.assign(offspring=0), {}, "fecundity cannot be fitted"),
        (RECORDS.assign(size=["big", *RECORDS["size"][1:]]), {}, "row 1: size.*big"),
        (RECORDS.drop(columns="size"), {}, "no column is called size"),
        (PAIRS[["z", "z1", "surv", "offspring"]], {}, "birth="),
    ],
)  # fmt: skip
def test_what_cannot_be_fitted_is_refused_with_its_cause(records, options, message):
    with pytest.raises(ll.InputError, match=message):
        ll.fit_ipm(records, **options)
