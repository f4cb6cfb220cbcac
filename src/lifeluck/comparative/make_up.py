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
        draws, members = bootstrap.of(models.index.to_series()), {}
        if group == "animals":
            for clade, classes in (("vertebrates", VERTEBRATES), ("bony fish", BONY_FISH)):
                members["clade", clade] = models["class"].isin(classes)
        for rank in ("class", "order", *["growth_form"] * (group != "animals")):
            taxa = models[rank].replace("", "unknown")
            counts = taxa.value_counts().sort_index().sort_values(ascending=False, kind="stable")
            members |= {(rank, taxon): taxa == taxon for taxon in counts.index[:MOST_TAXA]}
            if len(counts) > MOST_TAXA:
                members[rank, "other"] = taxa.isin(counts.index[MOST_TAXA:])
        for (rank, taxon), chosen in members.items():
            species = len(np.unique(models.index.codes[chosen]))
            of_models = chosen.sum(), chosen.mean(), *interval(draws.means(chosen))
            table.append((group, rank, taxon, *of_models, species, species / draws.n_species))
    return pd.DataFrame(table, columns=COLUMNS)
