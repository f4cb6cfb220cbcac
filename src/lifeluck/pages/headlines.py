"""What the front page says of each paper: its question, and any of the main findings."""

from collections.abc import Mapping
from typing import NamedTuple

QUESTIONS = {
    "hernandez2024": (
        "Across plants and animals, how much luck is there in lifespan and in reproduction, which "
        "kinds make it, and how does it go with life history?"
    ),
    "varas2022": "Is the uncertainty of a life an axis of life-history strategy in its own right?",
    "tuljapurkar2020": (
        "What is the exact chance of each number of offspring in a lifetime, and how much do the "
        "mean and variance hide?"
    ),
    "snyder2016": "Which events set apart the lucky few who grow large and breed the most?",
    "snyder2018": "Are the most successful individuals better than the rest, or only luckier?",
    "real_lives": "Do real lives vary as much as luck alone predicts, and no more?",
}


class Headline(NamedTuple):
    """A main finding, which is shown where its `figure` is drawn, and links to that.

    `values` gives a label to each field, written as in a figure's finding, and `sentence` has a
    {} for each in turn. They are also drawn as bars, from 0 to 1 or to the largest.
    """

    figure: str
    title: str
    sentence: str
    values: Mapping[str, str]


def _by_group(column: str, rows: str, form: str, labels: str = "{}") -> dict[str, str]:
    return {
        labels.format(group).capitalize(): f"{{{column}[group={group};{rows}]:{form}}}"
        for group in ("animals", "plants")
    }


def _median_species(measure: str, labels: str = "{}") -> dict[str, str]:
    return _by_group("summary.value", f"measure=species_median_{measure}", ".0%", labels)


def _species_tau(variant: str, labels: str) -> dict[str, str]:
    rows = f"x=lifespan_var;y=lro_var;variant={variant}"
    return _by_group("robustness.tau_species", rows, ".2f", labels)


HEADLINES = {
    "hernandez2024": [
        Headline(
            "distributions",
            "Most lives leave no offspring",
            "In the median species, {} of newborn animals and {} of newborn plants never breed.",
            _median_species("p_zero"),
        ),
        Headline(
            "fig3",
            "Survival and fecundity matter most",
            "In the median animal and plant species, survival luck makes {} and {} of the variance "
            "in weighted lifetime reproductive output (LRO), and fecundity luck {} and {}.",
            _median_species("share_lro_var_survival", "survival, {}")
            | _median_species("share_lro_var_fecundity", "fecundity, {}"),
        ),
        Headline(
            "environments",
            "Good and bad years are a small part",
            "Over the years whose models pass screening, environment luck makes {} of the variance "
            "in weighted LRO in the median animal species, and {} in the median plant species.",
            _median_species("environment_share"),
        ),
        Headline(
            "robustness",
            "It matters how offspring are counted",
            "Across animal and plant species, variance in lifespan goes with that in weighted "
            "LRO (τ = {} and {}), but hardly with that in raw LRO ({} and {}).",
            _species_tau("baseline", "weighted, {}") | _species_tau("offspring=raw", "raw, {}"),
        ),
        Headline(
            "drivers",
            "Variance responds most to survival",
            "Of all vital rates, survival has the largest elasticity for the variance in raw LRO "
            "in {} of animal species and {} of plant species.",
            _by_group("driver_summary.largest", "measure=lro_raw_var;rate=survival", ".0%"),
        ),
        Headline(
            "treatments",
            "Harsher treatments, less equal lives",
            "In the median plant species, the variance in raw LRO over its squared mean is {} "
            "times the control's where a treatment lowers population growth, and {} times where it "
            "raises it.",
            {
                f"{way.capitalize()} growth": "{treatment_summary.ratio[group=plants;"
                f"measure=opportunity;pairs={way} lambda]:.2f}}"
                for way in ("lower", "higher")
            },
        ),
    ],
    "tuljapurkar2020": [
        Headline(
            "fig2",
            "A few have nearly all the offspring",
            "Of eastern hemlocks, {} have no offspring, and the luckiest 1% have {} of them all.",
            {
                "Have none": "{hemlock_summary.value[measure=p_zero]:.1%}",
                "From the top 1%": "{hemlock_summary.value[measure=top1_share]:.1%}",
            },
        ),
    ],
    "snyder2018": [
        Headline(
            "fig4",
            "Luck can outweigh quality",
            "In a model of kittiwakes, wide differences in quality explain {} of the "
            "variance in raw LRO and {} of that in lifespan. The rest is luck.",
            {
                "Raw LRO": "{kittiwake.trait_share[setup=capped;outcome=lro_raw]:.0%}",
                "Lifespan": "{kittiwake.trait_share[setup=capped;outcome=lifespan]:.0%}",
            },
        ),
    ],
    "real_lives": [
        Headline(
            "rotifers",
            "Real lives can be more than luck",
            "In records of laboratory rotifers, lasting differences in fecundity explain {} of the "
            "variance in raw LRO. The mother's age explains {}.",
            {
                "Fecundity": "{lives_tests.trait_share[organism=rotifers;within=fate]:.0%}",
                "Mother's age": "{lives_explained.share[organism=rotifers;outcome=lro_raw]:.0%}",
            },
        ),
    ],
}
