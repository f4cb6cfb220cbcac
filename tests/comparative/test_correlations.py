import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats
from statsmodels.stats.multitest import multipletests
from support.studies import BOOTSTRAP, luck

from lifeluck.comparative import bootstrap, kendall
from lifeluck.comparative.bootstrap import Bootstrap
from lifeluck.comparative.correlations import correlations
from lifeluck.comparative.variables import by_species, holm


def clustered(species, each, seed=0):
    random = np.random.default_rng(seed)
    names = np.repeat(np.arange(species), each)
    x = random.normal(size=species)[names] + random.normal(0, 0.5, len(names))
    y = x + random.normal(size=species)[names] + random.normal(0, 0.5, len(names))
    return pd.DataFrame({"x": x.round(1), "y": y.round(1)}, [f"s{k:05}" for k in names])


def resamples_of(rows, plan=BOOTSTRAP):
    """Each resample, as a table of its own."""
    draws = plan.of(rows.index)
    return [rows.iloc[np.repeat(range(len(rows)), w @ draws.members)] for w in draws.weights]


def test_the_interval_is_the_central_95_percent_of_scipy_on_each_resample():
    rows = clustered(15, 4)
    taus = np.array([stats.kendalltau(r.x, r.y)[0] for r in resamples_of(rows)])
    found = kendall.resampled_tau(rows, "x", "y", BOOTSTRAP)
    assert found.tau == approx(stats.kendalltau(rows.x, rows.y)[0])
    assert (found.low, found.high) == approx(np.percentile(taus, [2.5, 97.5], method="weibull"))
    assert (found.se, found.p) == approx((taus.std(), 2 * (1 + (taus <= 0).sum()) / 401))


def test_pairs_beyond_single_precision_are_counted_exactly():
    rows, plan = clustered(6, 660), Bootstrap(5, 0)
    rows = rows.rename(index={"s00001": "s00000"})  # so that resamples differ in size
    draws = plan.of(rows.index)
    assert draws.most_models == max(map(len, resamples_of(rows, plan))) > 2**12
    ranks = (np.unique(rows[name], return_inverse=True)[1] for name in "xy")
    expected = [stats.kendalltau(r.x, r.y)[0] for r in resamples_of(rows, plan)]
    assert kendall.exact_taus(*ranks, draws)[1] == approx(expected, rel=1e-12)


def test_species_are_drawn_uniformly_and_their_copies_do_not_narrow_the_interval():
    rows = clustered(20, 3)
    weights = Bootstrap(4500, 0).of(rows.index).weights
    assert (weights.sum(axis=1) == 20).all() and weights.var(axis=0) == approx(0.95, abs=0.1)
    once, tenfold = (
        kendall.resampled_tau(t, "x", "y", BOOTSTRAP) for t in (rows, pd.concat([rows] * 10))
    )
    assert tenfold[:3] == approx(once[:3]) and once.low < once.tau < once.high


@pytest.mark.parametrize("count", [kendall.FEW_POINTS, kendall.FEW_POINTS + 1])
@pytest.mark.parametrize("values", [2, 9, 1000])
def test_concordances_are_the_sums_over_all_pairs(values, count):
    x, y = np.random.default_rng(0).integers(values, size=(2, count))
    expected = (np.sign(x[:, None] - x) * np.sign(y[:, None] - y)).sum(axis=1)
    assert (kendall.concordances(x, y) == expected).all()


def test_the_first_order_form_is_close_to_the_exact_one(monkeypatch):
    rows = clustered(200, 3)
    exact = kendall.resampled_tau(rows, "x", "y", BOOTSTRAP)
    monkeypatch.setattr(kendall, "MOST_EXACT", 0)
    found = kendall.resampled_tau(rows, "x", "y", BOOTSTRAP)
    assert found.tau == approx(exact.tau) and found[1:3] == approx(exact[1:3], abs=0.003)


def test_many_models_without_species_have_the_textbook_standard_error():
    n, random = 30_000, np.random.default_rng(0)
    rows = pd.DataFrame({"x": random.random(n), "y": random.random(n), "species": "", "source": ""})
    rows = by_species(rows.assign(model_id=rows.index.astype(str)))
    found = kendall.resampled_tau(rows, "x", "y", BOOTSTRAP)
    assert found.n_species == n and found.se == approx(2 / 3 / n**0.5, rel=0.1)
    assert BOOTSTRAP.of(rows.index).weights.shape == (400, bootstrap.MOST_UNITS)


def test_means_slopes_and_quantiles_against_each_resample():
    rows = clustered(150, 3)
    rows["y"] += np.linspace(0, 0.1, len(rows))
    draws, tables = BOOTSTRAP.of(rows.index), resamples_of(rows)
    assert draws.means(rows.y) == approx([r.y.mean() for r in tables])
    slopes = [np.polyfit(r.x, r.y, 1)[0] for r in tables]
    assert draws.slopes(*rows.to_numpy().T) == approx(slopes)
    ends = np.percentile([np.quantile(r.y, 0.75) for r in tables], [2.5, 97.5], method="weibull")
    assert draws.quantile(rows.y, 0.75) == approx((rows.y.quantile(0.75), *ends), abs=0.04)


def test_holm_is_that_of_statsmodels():
    p = pd.Series([0.04, np.nan, 0.001, 0.03, 0.6, 0.011])
    assert holm(p).dropna().to_numpy() == approx(multipletests(p.dropna(), method="holm")[1])


def test_both_levels_and_that_holm_corrects_species_level_p():
    many = pd.concat([luck()] * 3)  # pseudo-replication
    plain, copied = (correlations(t, BOOTSTRAP)["species_correlations"] for t in (luck(), many))
    first, pair = plain.iloc[0], ["lifespan_var", "lro_var"]
    medians = luck().groupby("species")[pair].median()
    assert (first.tau, first.p) == approx(tuple(stats.kendalltau(*luck()[pair].T.to_numpy())))
    of_species = tuple(stats.kendalltau(*medians.T.to_numpy()))
    assert (first.tau_medians, first.p_medians) == approx(of_species)
    assert first.species_low < first.tau_medians < first.species_high and len(plain) == 45
    for raw, corrected in (("p_clustered", "p_holm"), ("p_medians", "p_medians_holm")):
        expected = multipletests(plain[raw], method="holm")[1]
        assert plain[corrected].to_numpy() == approx(expected)
        assert copied[corrected].to_numpy() == approx(expected)
    assert (copied.p < plain.p).mean() > 0.9


def test_the_clustered_p_is_two_sided():
    table = correlations(luck(), BOOTSTRAP)["species_correlations"]
    row = table.loc[(table.p_clustered - 0.2).abs().idxmin()]
    taus = [stats.kendalltau(r[row.x], r[row.y])[0] for r in resamples_of(by_species(luck()))]
    expected = stats.chi2.sf(row.tau**2 / np.var(taus), 1)
    assert 0.05 < expected < 0.5 and row.p_clustered == approx(expected)


def test_trends_of_derived_measures_and_the_split_into_fish(monkeypatch):
    monkeypatch.setattr("lifeluck.comparative.correlations.FIGURE_PAIRS", ())
    rows = luck().assign(**{"class": np.where(luck().index < 25, "Actinopterygii", "Aves")})
    tau = correlations(rows, BOOTSTRAP)["correlations"].set_index(["group", "x", "y"]).tau
    poisson_skew = stats.poisson(rows.lro_var).stats("s")
    for x, y, values in [
        ("longevity", "fecundity_share", rows.lro_var_fecundity / rows.lro_var),
        ("longevity", "survival_share", rows.lro_var_survival / rows.lro_var),
        ("lifespan_var", "skew_over_poisson", rows.lro_skew / poisson_skew),
    ]:
        assert tau["animals", x, y] == approx(stats.kendalltau(rows[x], values)[0])
    for group, some in (("fish", rows[:25]), ("non-fish", rows[25:])):
        expected = stats.kendalltau(some.lifespan_skew, some.longevity)[0]
        assert tau[group, "lifespan_skew", "longevity"] == approx(expected)


@pytest.mark.parametrize("count", [0, 3])
def test_too_few_models_get_a_note(count):
    for table in correlations(luck().iloc[:count], BOOTSTRAP).values():
        assert table.note.str.contains("too few").sum() == len(table) >= count
