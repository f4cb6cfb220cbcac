"""Our own findings across species, each beside its null: what would be seen if nothing were there.

Each finding is a function from one selection of a study's models to some rows of findings.csv.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from lifeluck.base.measures import KINDS
from lifeluck.comparative import variables
from lifeluck.comparative.bootstrap import Bootstrap, Estimate, interval
from lifeluck.comparative.clutch_laws import LAWS
from lifeluck.comparative.given_mean import FEWEST_SPECIES, piecewise_linear, positive_logs, slope
from lifeluck.comparative.kendall import kendall_tau, resampled_tau
from lifeluck.comparative.variables import KEY, SHUFFLES, by_group, by_species, species_medians

LARGE_TAXON = 20  # species in a class or growth form that is also shown apart
FEWEST_FOR_GROWTH = 15  # species, as that regression has five terms
OUTCOMES = ("lro_raw", "lro")
COLUMNS = ["group", "subset", "clutch", "measure", "n_species", "value", "low", "high"]
COLUMNS += ["null", "null_low", "null_high", "null_model"]


class Row(NamedTuple):
    """One number of a finding, and the same number under its null model, if it has one."""

    measure: str
    n_species: int
    estimate: Estimate
    null: Estimate = Estimate()
    null_model: str = ""


@dataclass(frozen=True)
class Selection:
    """Some of a group's models under one clutch law. Each table is indexed by species."""

    subset: str
    clutch: str
    models: pd.DataFrame
    years: pd.DataFrame
    pairs: pd.DataFrame
    drift_placebo: pd.Series
    bootstrap: Bootstrap

    def median(self, values: pd.Series) -> tuple[int, Estimate]:
        """Return the number of species that have a value, and the median species' value."""
        medians = species_medians(values.astype(float).dropna())
        return len(medians), self.bootstrap.median(medians)

    def tau(self, x: str, y: str) -> tuple[int, Estimate]:
        """Return the number of species that have both measures, and τ among their medians."""
        medians = species_medians(self.models[[x, y]].astype(float).dropna())
        found = resampled_tau(medians, x, y, self.bootstrap)
        return found.n_species, Estimate(found.tau, found.low, found.high)


def never_breeding(chosen: Selection) -> Iterator[Row]:
    """Do more newborns stay childless than if all had the same chance at the same mean LRO?"""
    models = chosen.models
    _, poisson = chosen.median(np.exp(-models["lro_raw_mean"]))
    null_model = "every newborn has a Poisson number of offspring, with the model's mean"
    yield Row("never_breed", *chosen.median(1 - models["p_breed"]), poisson, null_model)


def kinds_of_luck(chosen: Selection) -> Iterator[Row]:
    """Which luck makes the variance in LRO? Poisson clutches make a part equal to its mean."""
    models = chosen.models
    kinds = KINDS if chosen.subset == "all" else ("survival", "fecundity")
    for outcome in OUTCOMES:
        variance = models[f"{outcome}_var"].where(models[f"{outcome}_var"] > 0)
        for kind in kinds:
            share = models[f"{outcome}_var_{kind}"] / variance
            row = Row(f"{outcome}_share_{kind}", *chosen.median(share))
            if kind == "fecundity" and chosen.clutch == "poisson":
                _, assumed = chosen.median(models[f"{outcome}_mean"] / variance)
                null_model = "Poisson clutches make this share equal to mean LRO over its variance"
                row = row._replace(null=assumed, null_model=null_model)
            yield row


def variance_link(chosen: Selection) -> Iterator[Row]:
    """Does the variance of LRO go with that of lifespan, beyond what mean LRO accounts for?"""
    for outcome in OUTCOMES:
        y, mean = f"{outcome}_var", f"{outcome}_mean"
        logs = species_medians(positive_logs(chosen.models, ["lifespan_var", y, mean]))
        if len(logs) < FEWEST_SPECIES:
            continue
        null = _tau_from_mean_alone(
            logs["lifespan_var"], logs[y], logs[mean], chosen.bootstrap.seed
        )
        null_model = "the variance of LRO follows its mean, with residuals shuffled among species"
        yield Row(f"{outcome}_tau_lifespan_var", *chosen.tau("lifespan_var", y), null, null_model)
        if chosen.subset == "all":
            yield Row(f"{outcome}_tau_own_mean", *chosen.tau(mean, y))
        given = slope(logs["lifespan_var"], logs[y], logs[mean].to_numpy(), chosen.bootstrap)
        null_model = "the two variances are unrelated among species with the same mean LRO"
        yield Row(f"{outcome}_slope_given_mean", len(logs), given, Estimate(0), null_model)


def _tau_from_mean_alone(x: pd.Series, y: pd.Series, mean: pd.Series, seed: int) -> Estimate:
    """Return τ of x and y after fitting y to the mean, and shuffling its residuals."""
    terms = np.column_stack([np.ones(len(mean)), piecewise_linear(mean)])
    fitted = terms @ np.linalg.lstsq(terms, y)[0]
    residuals = y.to_numpy() - fitted
    random = np.random.default_rng(seed)
    shuffled = [fitted + random.permutation(residuals) for _ in range(SHUFFLES)]
    taus = np.array([kendall_tau(x.to_numpy(), values) for values in shuffled])
    return Estimate(np.median(taus), *interval(taus))


def growth_and_variance(chosen: Selection) -> Iterator[Row]:
    """How much more variance have growing populations, and does their mean LRO account for it?"""
    models = chosen.models[chosen.models["lambda"] != 1]  # those neither grow nor shrink
    for y, mean in (
        ("lro_raw_var", "lro_raw_mean"),
        ("lro_var", "lro_mean"),
        ("lifespan_var", "lro_mean"),
    ):
        logs = positive_logs(models, [y, mean, "lambda"])
        logs["growing"] = (logs.pop("lambda") > 0).astype(float)
        # A species is one point, or two if it has both growing and shrinking populations.
        points = (
            logs.groupby([logs.index, "growing"], observed=True).median().reset_index("growing")
        )
        in_both = points[points.index.duplicated(keep=False)]
        levels = {"within": in_both}
        if chosen.subset == "all":
            levels["among"] = points
        for level, rows in levels.items():
            if rows.index.nunique() >= FEWEST_FOR_GROWTH:
                yield from _growth_ratios(rows, y, mean, level, chosen.bootstrap)


def _growth_ratios(
    points: pd.DataFrame, y: str, mean: str, level: str, bootstrap: Bootstrap
) -> Iterator[Row]:
    """Yield the variance in growing over shrinking populations: alone, and at the same mean."""
    fixed = pd.DataFrame(piecewise_linear(points[mean]), index=points.index)
    if level == "within":  # Each species is compared only with itself.
        points = points - points.groupby(level=0, observed=True).transform("mean")
        fixed = fixed - fixed.groupby(level=0, observed=True).transform("mean")
    for suffix, terms in (("", None), ("_given_mean", fixed.to_numpy())):
        on_logs = slope(points["growing"], points[y], terms, bootstrap)
        measure = f"{y}_growing_{level}{suffix}"
        times = Estimate(*np.power(10, on_logs))
        null_model = "growing and shrinking populations have the same variance"
        yield Row(measure, points.index.nunique(), times, Estimate(1), null_model)


def good_and_bad_years(chosen: Selection) -> Iterator[Row]:
    """Do years make more of the variance in LRO than sampling error alone would seem to?"""
    for outcome in OUTCOMES:
        rows = chosen.years[chosen.years["outcome"] == outcome].dropna(subset="share")
        _, by_sampling = chosen.median(rows["share_sampling_25"])
        null_model = "years differ only by sampling error, with 25 individuals per stage and year"
        yield Row(f"{outcome}_share_years", *chosen.median(rows["share"]), by_sampling, null_model)
        if chosen.clutch == "poisson":
            yield Row(f"{outcome}_share_sampling_100", *chosen.median(rows["share_sampling_100"]))
            cut = rows.dropna(subset="share_kept_years")
            _, kept_only = chosen.median(cut["share_kept_years"])
            measure = f"{outcome}_share_years_where_cut"
            null_model = "only the years that pass screening on their own are used"
            yield Row(measure, *chosen.median(cut["share"]), kept_only, null_model)


def treatments(chosen: Selection) -> Iterator[Row]:
    """Do treatments make lives less equal, beyond what untreated matrices do to each other?"""
    pairs = chosen.pairs
    ratios = pairs[f"opportunity_ratio_{chosen.clutch}"].astype(float)
    logs = np.log(ratios.where(ratios > 0))
    null_model = "untreated matrices are compared with each other in the same way"
    for name, rows in {
        "all": pairs["lambda_ratio"].notna(),
        "lower_lambda": pairs["lambda_ratio"] < 1,
        "higher_lambda": pairs["lambda_ratio"] > 1,
    }.items():
        n_species, treated = chosen.median(logs[rows & (pairs["pair"] == "treatment")])
        _, placebo = chosen.median(logs[rows & (pairs["pair"] == "placebo")])
        estimate, null = Estimate(*np.exp(treated)), Estimate(*np.exp(placebo))
        yield Row(f"treatment_{name}", n_species, estimate, null, null_model)


def genetic_drift(chosen: Selection) -> Iterator[Row]:
    """Is Ne over adults lower in growing, long-lived or iteroparous populations?"""
    for ne, name in (("ne_over_adults", "ne"), ("ne_over_adults_stationary", "ne_stationary")):
        yield Row(name, *chosen.median(chosen.models[ne]))
        for trait in ("lambda", "longevity", "iteroparity"):
            n_species, tau = chosen.tau(trait, ne)
            if (name, trait) == ("ne", "lambda"):
                null = _tau_by_construction(chosen)
                null_model = "each species' fecundities are scaled to give it the R0 of another"
            else:
                null = _tau_by_chance(n_species)
                null_model = "the trait is shuffled among species"
            yield Row(f"{name}_tau_{trait}", n_species, tau, null, null_model)


def _tau_by_chance(n: int) -> Estimate:
    """Return the range of 95% of τ among n shuffled species, from its known variance."""
    if n < variables.FEWEST_MODELS:
        return Estimate()
    half_width = 1.96 * np.sqrt(2 * (2 * n + 5) / (9 * n * (n - 1)))
    return Estimate(0, -half_width, half_width)


def _tau_by_construction(chosen: Selection) -> Estimate:
    """Return the τ of drift_placebo.csv, which is known only for a whole group."""
    if (chosen.subset, chosen.clutch) != ("all", "poisson"):
        return Estimate()
    taus = chosen.drift_placebo.astype(float)
    return Estimate(taus.median(), *interval(taus.to_numpy()))


FINDINGS = (
    never_breeding,
    kinds_of_luck,
    variance_link,
    growth_and_variance,
    good_and_bad_years,
    treatments,
    genetic_drift,
)
BY_GROWTH = (never_breeding, kinds_of_luck)  # the findings of the shrinking, and of the growing


def findings(tables: Mapping[str, pd.DataFrame], bootstrap: Bootstrap) -> pd.DataFrame:
    """What holds across species, and what would the assumptions alone give?

    Parameters
    ----------
    tables : mapping of DataFrame
        The study's `luck`, `flags`, `clutch_laws`, `years`, `treatment_pairs` and `drift_placebo`.
    bootstrap : Bootstrap

    Returns
    -------
    DataFrame
        findings.csv (docs/results.md).
    """
    table = []
    for group, luck in by_group(tables["luck"]):
        for chosen in _selections(group, luck, tables, bootstrap):
            is_split_by_growth = chosen.subset in ("shrinking", "growing")
            for finding in BY_GROWTH if is_split_by_growth else FINDINGS:
                for row in finding(chosen):
                    if row.n_species == 0:
                        continue
                    null_model = "" if np.isnan(row.null.value) else row.null_model
                    about = (group, chosen.subset, chosen.clutch, row.measure, row.n_species)
                    table.append((*about, *row.estimate, *row.null, null_model))
    return pd.DataFrame(table, columns=COLUMNS)


def _selections(
    group: str, luck: pd.DataFrame, tables: Mapping[str, pd.DataFrame], bootstrap: Bootstrap
) -> Iterator[Selection]:
    """Yield all of a group under each clutch law, and then its parts with Poisson clutches."""
    laws = tables["clutch_laws"]
    luck = luck.drop(columns=laws.columns.drop(KEY), errors="ignore")  # those that vary by law
    models = by_species(luck.merge(laws, on=KEY))
    years = _of_group(tables["years"].assign(model_id=tables["years"]["model_ids"]), group)
    pairs = _of_group(tables["treatment_pairs"], group)
    placebo = tables["drift_placebo"].loc[tables["drift_placebo"]["group"] == group, "tau"]

    def select(
        subset: str, law: str, models: pd.DataFrame, years: pd.DataFrame, pairs: pd.DataFrame
    ) -> Selection:
        models, years = models[models["clutch"] == law], years[years["clutch"] == law]
        return Selection(subset, law, models, years, pairs, placebo, bootstrap)

    for law in LAWS:
        yield select("all", law, models, years, pairs)
    species = models[~models.index.duplicated()]
    sizes = variables.taxa(species).value_counts()
    for taxon in variables.commonest_taxa(species, count=len(sizes)):
        if LARGE_TAXON <= sizes[taxon] < len(species):
            of_taxon = [rows[variables.taxa(rows) == taxon] for rows in (models, years, pairs)]
            yield select(taxon, "poisson", *of_taxon)
    is_flagged = models.set_index(KEY).index.isin(tables["flags"].set_index(KEY).index)
    for subset, rows in {
        "annual steps": models["interval"] == 1,
        "unflagged": ~is_flagged,
        "shrinking": models["lambda"] < 1,
        "growing": models["lambda"] > 1,
    }.items():
        yield select(subset, "poisson", models[rows], years.iloc[:0], pairs.iloc[:0])


def _of_group(table: pd.DataFrame, group: str) -> pd.DataFrame:
    return by_species(table[table["group"] == group])
