"""Whom a page credits for its data."""

from collections.abc import Iterable

# By the start of an entry's name in config.yaml
CREDITS = {
    ("COMADRE_", "COMPADRE_"): (
        "COMADRE (Salguero-Gómez et al. 2016), COMPADRE (Salguero-Gómez et al. 2015) and the "
        "authors of each model. These databases are under CC BY-SA 4.0, and so are the values "
        "computed from them; the matrices and terms of use are at compadre-db.org."
    ),
    ("padrino",): "PADRINO (Levin et al. 2022) and the authors of each model.",
    ("COMPADRE-COMADRE_Phylo",): "The phylogeny is the COMPADRE team's (GPL-2).",
    ("idaho/",): (
        "The Idaho data are Peter Adler's and the US Sheep Experiment Station's (Adler et al. "
        "2010; Teller et al. 2016)."
    ),
    ("lives/rotifer",): "Rotifers: Hernández et al. (2020).",
    ("lives/duckweed",): "Duckweed: Barks et al. (2018).",
    ("lives/aq.",): "Aquilegia: Milligan, Stubben and Strand, from popbio (GPL-3).",
    ("recapture/dipper",): "Dippers: Lebreton et al. (1992), from RMark (GPL).",
    ("recapture/titis",): (
        "Sooty shearwaters: Richdale, through Scofield and Gimenez; the posterior is from "
        "Gimenez's workshop (MIT)."
    ),
}


def credits(data: Iterable[str]) -> list[str]:
    """Return a sentence for each public data set among these sources and files."""
    names = list(data)
    return [text for start, text in CREDITS.items() if any(n.startswith(start) for n in names)]
