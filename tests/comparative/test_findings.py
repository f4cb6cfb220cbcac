"""Each finding equals its null where there is nothing to find, and leaves it where there is."""

from functools import cache

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from pytest import approx
from scipy import stats
from support import studies
from support.models import herb

import lifeluck as ll
from lifeluck.base.tidy import read_table, write_table
from lifeluck.comparative import findings
from lifeluck.comparative.bootstrap import Bootstrap
from lifeluck.comparative.clutch_laws import clutch_laws, raw_luck
from lifeluck.comparative.drift import drift_tables
from lifeluck.comparative.given_mean import given_mean
from lifeluck.comparative.kendall import kendall_tau
from lifeluck.comparative.shares import shares, with_raw_parts
from lifeluck.comparative.summary import brief_summary
from lifeluck.comparative.treatment_pairs import treatment_pairs
from lifeluck.comparative.years import years
from lifeluck.screening.flags import flags
from lifeluck.screening.funnel import screen
from lifeluck.screening.settings import Screening
from lifeluck.sources.record import Record

BOOTSTRAP = Bootstrap(200, 0)
NOTHING = pd.DataFrame()


def rows_of(finding, models=NOTHING, years=NOTHING, pairs=NOTHING, placebo=()):
    """Return a finding's rows by measure. The tables have a column `species`."""
    tables = [t.set_index("species") if len(t) else t for t in (models, years, pairs)]
    chosen = findings.Selection("all", "poisson", *tables, pd.Series(placebo), BOOTSTRAP)
    return {row.measure: row for row in finding(chosen)}


def covers(estimate, value):
    return estimate.low <= value <= estimate.high


def record(name, U, F, interval=2.0, **about):
    about = {"source": "s", "model_id": str(name), "group": "plants", "kind": "mpm"} | about
    return Record(about, np.array(U, float), np.array(F, float), interval)


def with_laws(models):
    laws = clutch_laws(models).query("clutch == 'poisson'").reset_index(drop=True)
    return laws.combine_first(ll.luck_table(models))


def test_each_clutch_law_in_closed_form():
    """An adult lives a geometric number of steps, with mean 2 and variance 2, and has 3 in each."""
    model = ll.Model([[0.5]], [[3]], interval=2, clutch="fixed")
    table = clutch_laws([model]).set_index("clutch")
    for law, variance, none in (
        ("poisson", 3, np.exp(-3)),
        ("fixed", 0, 0),
        ("overdispersed", 12, 0.25),
    ):
        row = table.loc[law]
        assert row.lro_raw_var_fecundity == approx(2 * variance)
        assert row.lro_raw_var_survival == approx(2 * 3**2)
        assert row.p_breed == approx(1 - 0.5 * none / (1 - 0.5 * none), rel=1e-5)
        assert row.lro_mean == approx(6 * row.p_breed, rel=1e-5)
    # Stationary, the clutch is 0.5 and a generation is 2 steps. Survival adds a variance of 0.25.
    expected = [1 / (2 * (0.25 + variance)) for variance in (0.5, 0, 0.75)]
    assert table.ne_over_adults_stationary.tolist() == approx(expected, rel=1e-5)
    assert table.ne_over_adults["fixed"] == approx(ll.drift(model).ne_over_adults, rel=1e-5)
    assert raw_luck([model]).iloc[0, 2:].tolist() == approx([0, 18, 0, 0])


def test_raw_shares_are_of_a_models_own_clutch_law():
    models = [ll.Model([[0.5]], [[3]], clutch=law) for law in ("poisson", "fixed")]
    for name, table, expected in [
        ("raw_luck", raw_luck(models), [6 / 24, 0]),
        ("clutch_laws", clutch_laws(models), [6 / 24, np.nan]),
    ]:
        found = shares(with_raw_parts({"luck": ll.luck_table(models), name: table}))
        assert found.lro_raw_var_fecundity.tolist() == approx(expected, nan_ok=True)


def test_annuals_equal_the_nulls_of_childlessness_and_fecundity_luck():
    means = np.linspace(0.5, 1.5, 9)
    annuals = [ll.Model([[0]], [[mean]], metadata={"species": str(mean)}) for mean in means]
    row = rows_of(findings.never_breeding, with_laws(annuals))["never_breed"]
    assert row.estimate.value == approx(np.exp(-1), rel=1e-5) == row.null.value
    # With half the seeds lost and twice the clutch, the mean is the same but more are childless.
    risky = [
        ll.Model([[0, 0], [0.5, 0]], [[0, 2 * mean], [0, 0]], metadata={"species": str(mean)})
        for mean in means
    ]
    row = rows_of(findings.never_breeding, with_laws(risky))["never_breed"]
    assert (row.estimate.value, row.null.value) == approx((0.5 + np.exp(-2) / 2, np.exp(-1)), 1e-5)
    kinds = rows_of(findings.kinds_of_luck, with_laws(risky))
    assert kinds["lro_raw_share_survival"].estimate.value == approx(0.5)
    for measure in ("lro_raw_share_fecundity", "lro_share_fecundity"):
        assert kinds[measure].estimate == approx(kinds[measure].null, rel=1e-5)


def invented_species(link=0.0, boost=1.0, n=300, seed=0):
    """Both variances, and growth, follow mean LRO. `link` and `boost` add effects of their own."""
    random = np.random.default_rng(seed)
    log_mean = np.repeat(random.normal(0, 0.7, n), 4) + random.normal(0, 0.5, 4 * n)
    log_lifespan = log_mean + np.repeat(random.normal(0, 1, n), 4)
    growth = 10 ** (0.05 * (log_mean + random.normal(0, 0.4, 4 * n)))
    variance = 10 ** (1.5 * log_mean + link * log_lifespan + random.normal(0, 0.2, 4 * n))
    variance *= np.where(growth > 1, boost, 1)
    table = {"species": np.repeat(range(n), 4).astype(str), "group": "plants", "lambda": growth}
    table |= {"lifespan_var": 10**log_lifespan, "source": "", "model_id": ""}
    for outcome in ("lro", "lro_raw"):
        table |= {f"{outcome}_mean": 10**log_mean, f"{outcome}_var": variance}
    return pd.DataFrame(table).assign(longevity=1, generation_time=1, clutch_size=0)


def test_a_link_that_is_only_the_means_equals_its_null():
    rows = rows_of(findings.variance_link, invented_species())
    tau = rows["lro_tau_lifespan_var"]
    assert tau.estimate.low > 0.2 and tau.null.value == approx(tau.estimate.value, abs=0.02)
    assert covers(rows["lro_slope_given_mean"].estimate, 0)
    rows = rows_of(findings.variance_link, invented_species(link=0.5))
    tau = rows["lro_tau_lifespan_var"]
    assert tau.estimate.low > tau.null.high and covers(rows["lro_slope_given_mean"].estimate, 0.5)


@pytest.mark.parametrize("boost", [1, 3])
def test_growth_keeps_only_its_own_effect_at_the_same_mean(boost):
    rows = rows_of(findings.growth_and_variance, invented_species(boost=boost))
    for level in ("within", "among"):
        assert rows[f"lro_var_growing_{level}"].estimate.low > 3 * boost
        assert covers(rows[f"lro_var_growing_{level}_given_mean"].estimate, boost)


def test_within_species_ignores_differences_among_them():
    table = invented_species()
    often_growing = table.groupby("species")["lambda"].transform("median") > 1
    table["lifespan_var"] = np.where(often_growing, 100, 1) * np.where(table["lambda"] > 1, 2, 1)
    table.loc[table.index[::3], ["lambda", "lifespan_var"]] = 1, 1e6  # neither grow nor shrink
    rows = rows_of(findings.growth_and_variance, table)
    assert rows["lifespan_var_growing_within"].estimate == approx((2, 2, 2))
    assert rows["lifespan_var_growing_within_given_mean"].estimate == approx((2, 2, 2))
    assert rows["lifespan_var_growing_among"].estimate.low > 3


def test_slopes_given_the_mean_are_those_of_statsmodels():
    table = invented_species(link=0.3)
    table["lro_raw_mean"] = table["lambda"]
    logs = np.log10(table.set_index("species").filter(regex="var|mean")).groupby("species").median()
    found = given_mean(table, Bootstrap(1000, 0)).set_index(["x", "y"])
    for y, mean in (("lro_var", "lro_mean"), ("lro_raw_var", "lro_raw_mean")):
        fit = sm.OLS(logs[y], sm.add_constant(logs[["lifespan_var", mean]])).fit(cov_type="HC0")
        row = found.loc["lifespan_var", y]
        assert row.slope == approx(fit.params["lifespan_var"]) and row.n_species == 300
        assert [row.low, row.high] == approx(list(fit.conf_int().iloc[1]), abs=fit.bse.iloc[1] / 3)
        assert row.slope_alone == approx(np.polyfit(logs.lifespan_var, logs[y], 1)[0])
    assert found.slope[["longevity", "clutch_size"]].isna().all()  # constant, and never above 0


def test_a_curved_mean_misleads_only_the_straight_line():
    table = invented_species().drop_duplicates("species")
    table["lro_var"] = table.lro_mean + 10 * table.lro_mean**3
    table["lifespan_var"] *= table.lro_var
    row = given_mean(table, BOOTSTRAP).iloc[0]
    assert row.low > 0.05 and abs(row.slope_curved) < 0.02


def yearly(species, clutches, **about):
    return [
        record(f"{species} {year}", [[0]], [[clutch]], species=species, year=str(year), **about)
        for year, clutch in enumerate(clutches, start=2000)
    ]


def years_of(records, **choices):
    settings = Screening(lambda_range=[0.5, 1.5], childless=False, **choices)
    kept = {("s", kept.id) for kept in screen(records, settings).kept}
    return years(records, kept, settings, 3, 0.0)


def test_the_worst_and_best_years_count_if_their_mean_passes():
    """An annual's variance is its mean clutch within years, and that of the clutches among them."""
    clutches = np.array([0, 0.8, 1, 1.2, 3])
    table = years_of(yearly("a", clutches) + yearly("b", [1, 1, 9])).query("outcome == 'lro_raw'")
    own = table[table.species == "a"].set_index("clutch")
    among = clutches.var()
    assert own.share["poisson"] == approx(among / (among + 1.2), rel=1e-5)
    assert own.share["overdispersed"] == approx(
        among / (among + np.mean(clutches + clutches**2)), 1e-5
    )
    assert own.share["fixed"] == approx(1) and own.years_kept["poisson"] == 3
    calm = clutches[1:4].var()
    assert own.share_kept_years["poisson"] == approx(calm / (calm + 1), rel=1e-5)
    other = table[table.species == "b"]
    assert other.share.isna().all() and other.note.str.contains("λ is 3.66667").all()


def test_a_species_with_very_many_populations_says_which_are_left_out():
    records = [r for site in range(12) for r in yearly("a", [0.8, 1, 1.2], site=str(site))]
    table = years_of(records).query("outcome == 'lro' and clutch == 'poisson'")
    assert table.share.count() == 10 and table.note.str.contains("earlier populations").sum() == 2


@pytest.mark.parametrize("weather", [0, 0.4])
def test_years_that_differ_only_by_sampling_equal_their_null(weather):
    random = np.random.default_rng(1)
    records = []
    for species in range(80):
        truth = 1 + weather * random.uniform(-1, 1, 8)
        records += yearly(str(species), random.poisson(25 * truth) / 25)
    rows = rows_of(
        findings.good_and_bad_years, years=years_of(records).query("clutch == 'poisson'")
    )
    row = rows["lro_raw_share_years"]
    assert row.null.value == approx(stats.chi2.median(7) / 200, rel=0.2)
    assert rows["lro_raw_share_sampling_100"].estimate.value == approx(row.null.value / 4, rel=0.3)
    assert (row.estimate.low > row.null.high) == (weather > 0)
    assert row.estimate.high > row.null.low


@pytest.mark.parametrize("effect", [1, 0.5])
def test_treatments_that_do_nothing_equal_their_placebo(effect):
    """An annual's variance over its squared mean is 1 / λ, so a split by λ finds something."""
    random = np.random.default_rng(0)
    records = []
    for species in range(60):
        for plot, treatment in enumerate(["Unmanipulated"] * 6 + ["Mown"] * 6):
            clutch = random.lognormal(0, 0.3) * (effect if treatment == "Mown" else 1)
            about = {
                "species": str(species),
                "treatment": treatment,
                "site": str(plot),
                "year": "1",
            }
            records.append(record(len(records), [[0]], [[clutch]], **about))
    pairs = treatment_pairs(records, Screening(treatment=["Unmanipulated"], repeated_means=False))
    pairs = pairs.set_index("model_id")
    clutches = [each.F.item() for each in records]
    assert pairs.lambda_ratio["0"] == approx(clutches[0] / np.median(clutches[1:6]), rel=1e-5)
    assert pairs.opportunity_ratio_poisson["6"] == approx(
        1 / clutches[6] / np.median(np.reciprocal(clutches[:6])), rel=1e-5
    )
    rows = rows_of(findings.treatments, pairs=pairs)
    lower = rows["treatment_lower_lambda"]
    assert covers(rows["treatment_all"].estimate, 1 / effect) and lower.null.low > 1.15
    assert (lower.estimate.low > lower.null.high) == (effect < 1)


def test_growth_raises_ne_as_much_as_its_placebo_when_life_cycles_are_unrelated_to_it():
    random = np.random.default_rng(0)
    models = []
    for species in range(150):
        survival, r0 = random.uniform(0.2, 0.9), random.lognormal(0, 0.3)
        about = {"species": str(species), "group": "animals", "kind": "mpm"}
        models.append(ll.Model([[survival]], [[r0 * (1 - survival)]], interval=2, metadata=about))
    placebo = drift_tables(models)["drift_placebo"].tau
    rows = rows_of(findings.genetic_drift, with_laws(models), placebo=placebo)
    published, stationary = rows["ne_tau_lambda"], rows["ne_stationary_tau_lambda"]
    assert published.estimate.low > 0.2 and covers(published.null, published.estimate.value)
    assert covers(stationary.null, stationary.estimate.value)
    # Here Ne / N is 1 / (1 + survival) if stationary, and iteroparity rises with survival.
    assert rows["ne_stationary_tau_iteroparity"].estimate.value == approx(-1)
    shuffled = [kendall_tau(np.arange(150.0), random.random(150)) for _ in range(300)]
    assert stationary.null.high == approx(1.96 * np.std(shuffled), rel=0.1)


def test_kendall_tau_is_scipys_with_ties_and_gaps():
    x, y = np.random.default_rng(0).integers(9, size=(2, 200)).astype(float)
    y[:5] = np.nan
    assert kendall_tau(x, x + y) == approx(stats.kendalltau(x[5:], (x + y)[5:])[0])


@cache
def study(count):
    records = studies.records(count)
    for number, each in enumerate(records):
        each.metadata |= {
            "species": f"s{number % 45}",
            "class": "Aves" if number % 45 < 25 else "X",
        }
    screened = screen(records, Screening())
    models = [each.model() for each in screened.kept]
    return drift_tables(models) | {
        "luck": ll.luck_table(models),
        "screening": pd.DataFrame(screened.verdicts),
        "flags": flags(models),
        "clutch_laws": clutch_laws(models),
        "years": years(records, set(), Screening(), 3, 0),
        "treatment_pairs": treatment_pairs(records, Screening()),
    }


def as_read(tables, folder):
    for name, table in tables.items():
        write_table(table, folder / name)
    return {name: read_table(folder / name) for name in tables}


def test_each_row_of_the_table_is_of_its_own_models_and_law(tmp_path, monkeypatch):
    monkeypatch.setattr(findings, "FINDINGS", findings.BY_GROWTH)  # the others take longer
    tables = as_read(study(90), tmp_path)
    found = findings.findings(tables, BOOTSTRAP).set_index(["measure", "subset", "clutch"])
    luck = tables["luck"]
    is_flagged = luck.model_id.isin(tables["flags"].model_id)
    for subset, rows in {
        "all": luck,
        "Aves": luck[luck["class"] == "Aves"],
        "unflagged": luck[~is_flagged],
        "annual steps": luck[luck.interval == 1],
        "shrinking": luck[luck["lambda"] < 1],
        "growing": luck[luck["lambda"] > 1],
    }.items():
        row = found.loc["never_breed", subset, "poisson"]
        assert row.value == approx(1 - rows.groupby("species").p_breed.median().median(), rel=1e-5)
        assert row.n_species == rows.species.nunique()
    assert found.value["lro_share_fecundity", "all", "fixed"] == 0
    summary = brief_summary(tables, BOOTSTRAP).set_index("measure").value
    assert summary["species_median_share_lro_raw_var_survival"] == approx(
        found.value["lro_raw_share_survival", "all", "poisson"], rel=1e-5
    )


def test_a_tiny_study_has_its_tables_without_intervals(tmp_path):
    tables = as_read(study(2), tmp_path)
    found = findings.findings(tables, BOOTSTRAP)
    assert "never_breed" in set(found.measure) and found.low.isna().all()
    assert given_mean(tables["luck"], BOOTSTRAP).slope.isna().all()


def test_a_model_without_an_answer_spoils_no_other():
    models = [herb(), herb().replace(F=herb().F * 1e300), herb().replace(F=herb().F * 0), herb()]
    table = clutch_laws(models).query("clutch == 'poisson'")
    assert table.lro_var.iloc[[0, 3]].tolist() == approx(
        [ll.luck_table(herb()).lro_var[0]] * 2, 1e-5
    )
    assert drift_tables(models)["drift"].note[2].startswith("nobody breeds")
