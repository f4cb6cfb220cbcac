"""Appendix C, refitted from the Idaho field data. A missing file costs only its own rows."""

import numpy as np
import pandas as pd
import scipy

from lifeluck.base.errors import InputError
from lifeluck.models.quadrature import Normal
from lifeluck.papers.cases import (
    Parameters,
    Parts,
    Records,
    Tables,
    joined,
    logistic,
    measures,
    mesh_of,
)
from lifeluck.papers.snyder2018 import field_fits, idaho, mixed_models, quadrats

FEWEST = 10  # plants to which anything is fitted
BANDWIDTH = 0.2  # of the density of size at age 2, as in the paper
COLUMNS = {
    "tableC1": ["plants", "n", "a_0", "b_z", "b_W"],
    "tableC2": ["largest_seedling", "after_gaps", "n", "f", "d", "sigma"],
    "tableC4": ["n", "a_W", "b_W", "a_sigma", "b_sigma", "df"],
    "table2_observed": ["crowding", "recruits", "term", "percent", "variance", "constant"],
    "idaho_kendall": ["largest_seedling", "after_gaps", "n", "tau", "p"],
    "idaho_field_summary": ["measure", "value"],
    "idaho_field_crowding": ["plants", "n", "mean", "low", "high", "density"],
    "idaho_second_size": ["z", "observed", "fitted"],
    "idaho_growth": ["decile", "z", "observed", "linear", "quadratic", "spline"],
    "idaho_crowding_change": ["w", "next_w", "fitted", "low", "high"],
}


def _enough(rows: pd.DataFrame, what: str) -> pd.DataFrame:
    if len(rows) < FEWEST:
        raise InputError(f"there are {len(rows)} {what}, and a fit needs {FEWEST}")
    return rows


def _random_effects(rows: pd.DataFrame, slopes: list[str]) -> list[np.ndarray]:
    """Return random effects of the group of quadrats, and of year on intercept and slopes."""
    by_year = [mixed_models.random_effect(rows["year"], rows.get(name)) for name in (None, *slopes)]
    return [mixed_models.random_effect(rows["Group"]), *by_year]


def _survival(plants: pd.DataFrame) -> Parts:
    """Fit Table C1, and tabulate the crowding of the observed and the predicted survivors."""
    young, old = (plants[plants["plants"] == name] for name in ("seedlings", "older"))
    survivors = _enough(young[young["survives"] == 1], "surviving seedlings")
    fits = {}
    for name, rows, slopes in (("seedlings", young, ["W"]), ("older", old, ["z", "W"])):
        effects = _random_effects(_enough(rows, f"{name} plants"), slopes)
        fits[name] = mixed_models.fit(rows["survives"], rows[slopes], effects, binary=True)
        row = dict(zip(["a_0", *(f"b_{x}" for x in slopes)], fits[name].coefficients, strict=True))
        yield "tableC1", pd.DataFrame([{"plants": name, "n": len(rows)} | row])
    intercept, slope = fits["seedlings"].coefficients
    classes = {
        "seedlings": (young, None),
        "survivors": (survivors, None),
        "older": (old, None),
        "predicted": (young, fits["seedlings"].fitted),
        "predicted_by_tableC1": (young, logistic(intercept + slope * young["W"])),
    }
    edges = np.arange(np.floor(plants["w"].min()), plants["w"].max() + 0.5, 0.5)
    means = {}
    for name, (rows, weights) in classes.items():
        means[name] = np.average(rows["w"], weights=weights)
        bins = {"low": edges[:-1], "high": edges[1:]}
        bins["density"] = np.histogram(rows["w"], edges, weights=weights, density=True)[0]
        about = {"plants": name, "n": len(rows), "mean": means[name]}
        yield "idaho_field_crowding", pd.DataFrame(about | bins)
    summary = {"plant_years": len(plants), "doubtful": len(plants) - len(young) - len(old)}
    summary |= {f"mean_w_{name}": mean for name, mean in means.items()}
    summary["sd_w_seedlings"] = young["w"].std()
    summary["survivors_w_less_predicted"] = means["survivors"] - means["predicted"]
    yield "idaho_field_summary", measures(summary)


def _crowding_change(plants: pd.DataFrame) -> Parts:
    """Fit Table C4 to every plant that was mapped in two years running, whatever its age."""
    later = plants.assign(year=plants["year"] - 1, next_w=plants["w"])[[*quadrats.KEY, "next_w"]]
    pairs = _enough(plants.merge(later, on=quadrats.KEY), "plants seen in two years running")
    found = field_fits.crowding_change(pairs["w"].to_numpy(), pairs["next_w"].to_numpy())
    yield "tableC4", pd.DataFrame([{"n": len(pairs)} | found])
    fitted = found["a_W"] + found["b_W"] * pairs["w"]
    scale = found["a_sigma"] + found["b_sigma"] * pairs["w"]
    reach = scale * scipy.special.stdtrit(found["df"], 0.95)
    pairs = pairs.assign(fitted=fitted, low=fitted - reach, high=fitted + reach)
    yield "idaho_crowding_change", pairs.sort_values("w", kind="stable")


def _table2(plants: pd.DataFrame, parameters: Parameters, rates: Parameters) -> Parts:
    w = plants.loc[plants["plants"] == "seedlings", "w"]
    mesh = mesh_of(rates["w"])
    starts = {
        "observed": np.histogram(w.clip(mesh.lower, mesh.upper), mesh.edges)[0],
        "normal fit": Normal(w.mean(), w.std()).pdf(mesh.midpoints),
    }
    for name, start in starts.items():
        yield "table2_observed", idaho.partitions(parameters, rates, start).assign(crowding=name)


def _seedling_growth(grown: pd.DataFrame, parameters: Parameters) -> Parts:
    """Fit size at age 2 under three readings of "seedling".

    The paper defines the first, tests the second, and prints the Table C2 of the third.
    """
    area = parameters["seedling_area"]
    trial = parameters["trial_area"]
    doubtful = quadrats.in_first_year(grown) & (grown["area"] <= area)
    young = grown[(grown["age"] == 1) & ~doubtful]
    readings = {
        (area, "left out"): grown[grown["plants"] == "seedlings"],
        (area, "kept"): young[young["area"] <= area],
        (trial, "kept"): young[young["area"] < trial],
    }
    small = Normal(np.log(area), parameters["smallest"]["sd"])
    fits = {}
    for (limit, after_gaps), rows in readings.items():
        sizes = _enough(rows, "seedlings with a size at age 2")["next_z"].to_numpy()
        about = {"largest_seedling": limit, "after_gaps": after_gaps, "n": len(rows)}
        fits[limit, after_gaps] = field_fits.second_size(sizes, small)
        yield "tableC2", pd.DataFrame([about | fits[limit, after_gaps]])
        test = field_fits.kendall(rows["W"].to_numpy(), sizes)
        yield "idaho_kendall", pd.DataFrame([about | test])
    sizes = readings[area, "kept"]["next_z"].to_numpy()
    z = np.arange(sizes.min() - 4 * BANDWIDTH, sizes.max() + 4 * BANDWIDTH, BANDWIDTH / 5)
    curves = {
        "observed": Normal(sizes, BANDWIDTH).pdf(z[:, None]).mean(axis=1),
        "fitted": field_fits.mixture_density(z, small, **fits[area, "kept"]),
    }
    yield "idaho_second_size", pd.DataFrame({"z": z} | curves)
    yield "idaho_field_summary", measures({"too_small_at_age_2": np.mean(sizes <= small.loc)})


def _older_growth(grown: pd.DataFrame) -> Parts:
    rows = _enough(grown[grown["plants"] == "older"], "older plants with a next size")
    effects = _random_effects(rows, ["z", "W"])
    slopes = rows[["z", "W"]]
    models = {
        "linear": (slopes, effects),
        "quadratic": (slopes.assign(square=rows["z"] ** 2), effects),
        "spline": (
            slopes,
            [*effects, mixed_models.spline(rows["z"]), mixed_models.spline(rows["W"])],
        ),
    }
    sizes = rows.assign(
        observed=rows["next_z"],
        decile=np.ceil(10 * rows["z"].rank(method="first") / len(rows)).astype(int),
        **{name: mixed_models.fit(rows["next_z"], *terms).fitted for name, terms in models.items()},
    )
    means = sizes.groupby("decile", as_index=False)[["z", "observed", *models]].mean()
    yield "idaho_growth", means
    shortfall = means["observed"] - means["linear"]
    summary = {
        "linear_spline_correlation": sizes["linear"].corr(sizes["spline"]),
        "linear_shortfall_smallest": shortfall.iloc[0],
        "linear_shortfall_largest": shortfall.iloc[-1],
    }
    yield "idaho_field_summary", measures(summary)


def _species(code: str, parameters: Parameters) -> Parts:
    files = parameters["files"]
    plants = quadrats.read_survival(files[f"{code}_survival"], code, parameters["seedling_area"])
    plants["w"] = np.log(plants["W"] + parameters["offset"])
    growth = files.get(f"{code}_growth")
    grown = quadrats.read_growth(growth, plants) if growth else None
    try:
        yield from _survival(plants)
        if code in parameters["crowding_models"]:
            yield from _crowding_change(plants)
        if code in parameters["models"]:
            yield from _table2(plants, parameters, parameters["models"][code])
        if grown is not None:
            yield from _seedling_growth(grown, parameters)
            yield from _older_growth(grown)
    except (InputError, np.linalg.LinAlgError) as error:
        paths = " and ".join(filter(None, [files[f"{code}_survival"], growth]))
        raise InputError(f"{paths}: {code} cannot be fitted: {error}") from None


def _all_species(parameters: Parameters) -> Parts:
    for code, species in parameters["species"].items():
        if f"{code}_survival" in parameters["files"]:
            for name, part in _species(code, parameters):
                yield name, part.assign(code=code, species=species)


def tables(parameters: Parameters, records: Records, seed: int) -> Tables:
    known = [f"{code}_{kind}" for code in parameters["species"] for kind in ("survival", "growth")]
    unknown = sorted(parameters["files"].keys() - known)
    if unknown:
        raise InputError(f"files.{unknown[0]} is unknown: use {', '.join(known)}")
    columns = {name: ["code", *own, "species"] for name, own in COLUMNS.items()}
    return joined(_all_species(parameters), columns)
