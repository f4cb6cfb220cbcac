"""Which taxa the models of each group come from."""

import numpy as np
import pandas as pd

from lifeluck.comparative import variables
from lifeluck.comparative.bootstrap import Bootstrap, interval

MOST_TAXA = 20  # of a rank; the rest are "other"
BONY_FISH = ("Actinopterygii", "Sarcopterygii", "Teleostei")
VERTEBRATES = [*variables.FISH, "Cephalaspidomorphi", "Petromyzonti", "Myxini", "Holocephali"]
VERTEBRATES += ["Amphibia", "Reptilia", "Aves", "Mammalia"]
COLUMNS = ["group", "rank", "taxon", "n", "share", "low", "high", "n_species", "species_share"]


def make_up(luck: pd.DataFrame, bootstrap: Bootstrap) -> pd.DataFrame:
    """What share of a group's models, and of its species, does each taxon hold?

    Parameters
    ----------
    luck : DataFrame
        luck.csv.
    bootstrap : Bootstrap

    Returns
    -------
    DataFrame
        make_up.csv (docs/results.md).
    """
    table = []
    for group, models in variables.by_group(variables.by_species(luck)):
        resamples = bootstrap.of(models.index)
        for (rank, taxon), belongs in _members(models, group).items():
            n_species = len(np.unique(models.index.codes[belongs]))
            row: dict[str, object] = {"group": group, "rank": rank, "taxon": taxon}
            row.update(n=belongs.sum(), share=belongs.mean())
            row["low"], row["high"] = interval(resamples.means(belongs))
            row.update(n_species=n_species, species_share=n_species / resamples.n_species)
            table.append(row)
    return pd.DataFrame(table, columns=COLUMNS)


def _members(models: pd.DataFrame, group: str) -> dict[tuple[str, str], pd.Series]:
    """Mark the models that belong to each of the commonest taxa, by rank and taxon."""
    members = {}
    ranks = ["class", "order"]
    if group == "animals":
        members["clade", "vertebrates"] = models["class"].isin(VERTEBRATES)
        members["clade", "bony fish"] = models["class"].isin(BONY_FISH)
    else:
        ranks.append("growth_form")
    for rank in ranks:
        taxa = models[rank].replace("", "unknown")
        counts = taxa.value_counts().sort_index().sort_values(ascending=False, kind="stable")
        for taxon in counts.index[:MOST_TAXA]:
            members[rank, taxon] = taxa == taxon
        if len(counts) > MOST_TAXA:
            members[rank, "other"] = taxa.isin(counts.index[MOST_TAXA:])
    return members
