"""Beyond the paper: the luck of good and bad years, across taxa."""

from matplotlib.figure import Figure

from lifeluck.base.measures import OUTCOMES
from lifeluck.papers.study_figures import finish, median_species, species_by_taxon
from lifeluck.plots import ranges, style
from lifeluck.plots.style import Tables

SHARES = {
    "variance": "var_environmental_share",
    "skewness": "skew_environmental_share",
    "third moment": "mu3_environmental_share",
}


def environments(tables: Tables) -> Figure:
    table = tables["environments"].dropna(subset=["var"]).rename(columns={"model_ids": "model_id"})
    if table.empty:
        return style.message("No kept population has enough yearly models")
    outcomes = {
        outcome: species_by_taxon(rows, list(SHARES.values()))
        for outcome, rows in table.groupby("outcome")
        if outcome != "lifespan"
    }
    lines = sum(len(colours) for _, colours in outcomes.values())
    figure, axes = style.panels(len(outcomes), 3, 2.4 + 0.16 * lines, sharey="row")
    for row, (outcome, (species, colours)) in zip(axes, outcomes.items(), strict=True):
        for axis, (word, share) in zip(row, SHARES.items(), strict=True):
            ranges.by_class(axis, species[share], species["label"], colours)
            axis.axvline(0, color=style.GREY, linewidth=0.6, zorder=0)
            axis.set_title(median_species(species, share, ".1%"))
            axis.set_xlabel(f"Environment luck in\n{OUTCOMES[outcome]} {word} (%)")
            axis.locator_params("x", nbins=5)
            style.percent(axis.xaxis)
    return finish(figure, axes.flat, table, ranges.key(axes.flat))
