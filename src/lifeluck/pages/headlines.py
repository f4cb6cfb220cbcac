"""The main findings, by study. As in a figure's finding, every number is looked up."""

from typing import NamedTuple


class Headline(NamedTuple):
    """It is shown only where its `figure` is drawn, and links to that."""

    figure: str
    title: str
    sentence: str


HEADLINES = {
    "hernandez2024": [
        Headline(
            "robustness",
            "Uncertain lifespans, uncertain success",
            "Species that vary more in lifespan vary more in weighted LRO (Kendall's τ "
            "{species_correlations.tau_medians[group=animals;x=lifespan_var;y=lro_var]:.2f} in "
            "animals, {species_correlations.tau_medians[group=plants;x=lifespan_var;y=lro_var]:.2f}"
            " in plants).",
        ),
    ],
    "tuljapurkar2020": [
        Headline(
            "fig2",
            "The mean describes nobody",
            "A hemlock averages {hemlock_summary.value[measure=mean]:.1f} offspring, yet "
            "{hemlock_summary.value[measure=p_zero]:.1%} have none.",
        ),
    ],
    "snyder2018": [
        Headline(
            "fig8",
            "Luck outweighs quality",
            "Even in kittiwakes, whose differences in quality are large, trait variation explains "
            "{kittiwake.trait_share[setup=published;outcome=lro_raw]:.0%} of the variance in LRO.",
        ),
    ],
}
