import dendropy
import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.optimize import minimize_scalar
from statsmodels.regression.linear_model import GLS
from support import ROOT
from support.studies import luck, newick

from lifeluck import InputError
from lifeluck.base.tidy import read_table
from lifeluck.comparative.phylogenetic_regression import matched_species, phylogenetic
from lifeluck.comparative.phylogeny import read_tree


def tree_of(text, folder):
    (folder / "tree.tre").write_bytes(text if isinstance(text, bytes) else text.encode())
    return read_tree(folder / "tree.tre")


def shared_paths(text, names):
    """By dendropy's own distances, from the common ancestor of the named tips."""
    tree = dendropy.Tree.get(data=text, schema="newick", rooting="force-rooted")
    taxa, apart = tree.taxon_namespace.get_taxa(names), tree.phylogenetic_distance_matrix()
    taxa.sort(key=lambda taxon: names.index(taxon.label))
    tree.calc_node_root_distances()
    depths = np.array([tree.find_node_for_taxon(taxon).root_distance for taxon in taxa])
    depths -= tree.mrca(taxa=taxa).root_distance
    return (depths[:, None] + depths - [[apart(a, b) for a in taxa] for b in taxa]) / 2


def test_the_fit_is_gls_on_the_dense_covariance(tmp_path):
    names = [f"Genus s{k}" for k in range(18)]
    text = f"({newick(names)[:-1]}:3,(Other_a:1,Other_b:2):1);"  # not ultrametric, and has others
    paths, random = shared_paths(text, names), np.random.default_rng(3)
    noise = np.linalg.cholesky(0.9 * paths + 0.1 * np.diag(paths.diagonal())) @ random.normal(
        size=18
    )
    table = luck().assign(offset=luck().species.map(dict(zip(names, noise, strict=True))).fillna(0))
    table["lro_var"] = table.longevity**0.5 * 10**table.offset
    table.loc[table.species == "Genus s3", "longevity"] = 0
    names.remove("Genus s3")
    paths = shared_paths(text, names)
    x, y = (
        np.log10(table.set_index("species").loc[names, ["longevity", "lro_var"]])
        .groupby("species")
        .median()
        .loc[names]
        .T.to_numpy()
    )

    def fit(weight):
        covariance = weight * paths + (1 - weight) * np.diag(paths.diagonal())
        return GLS(y, np.column_stack([x**0, x]), covariance).fit()

    best = minimize_scalar(lambda weight: -fit(weight).llf, bounds=(0, 1)).x
    found = phylogenetic(table, tree_of(text, tmp_path)).set_index(["x", "y"])
    row, expected = found.loc["longevity", "lro_var"], fit(best)
    assert 0.05 < best < 0.95 and row.pagel_lambda == approx(best, abs=1e-4)
    assert (row.intercept, row.slope, row.se, row.p) == approx(
        (*expected.params, expected.bse[1], expected.pvalues[1]), rel=1e-3
    )
    assert (row.n_species, row.n_not_positive) == (17, (table.species == "Genus s3").sum())
    assert len(found) == 46 and ("lifespan_var", "lro_raw_var") in found.index


def test_species_are_matched_by_two_words_and_the_rest_are_listed(tmp_path):
    table = luck().iloc[:3].assign(species=["Aa bb subsp. cc", "Dd ee", "Ff gg"])
    tree = tree_of("(Aa_bb:1,'Dd ee':1,Ff_gg_hh:1);", tmp_path)
    found = matched_species(table, tree)
    assert found.tip.tolist() == ["Aa bb", "Dd ee", ""] and found.matched.sum() == 2
    assert phylogenetic(table, tree).note.str.contains("too few species on the tree").all()


def test_the_slope_given_the_mean_is_gls_with_a_third_term(tmp_path):
    names = [f"Genus s{k}" for k in range(20)]
    paths = shared_paths(newick(names), names)
    logs = np.log10(luck().set_index("species")[["lifespan_var", "lro_mean", "lro_var"]])
    x, mean, y = logs.groupby("species").median().loc[names].T.to_numpy()

    def fit(weight):
        covariance = weight * paths + (1 - weight) * np.diag(paths.diagonal())
        return GLS(y, np.column_stack([x**0, x, mean]), covariance).fit()

    expected = fit(minimize_scalar(lambda weight: -fit(weight).llf, bounds=(0, 1)).x)
    row = phylogenetic(luck(), tree_of(newick(names), tmp_path)).iloc[0]
    assert (row.x, row.y) == ("lifespan_var", "lro_var")
    assert (row.slope_given_mean, row.se_given_mean) == approx(
        (expected.params[1], expected.bse[1]), rel=1e-3
    )


def test_a_nexus_tree_with_ids_of_the_open_tree_of_life(tmp_path):
    nexus = """#NEXUS
    [written by a program]
    BEGIN TREES;
      TRANSLATE 1 Aa_bb_ott123, 2 'Dd ee (species in kingdom Plantae) ott5', 3 Ff_gg;
      TREE * UNTITLED = [&R] ((1:1,2:[&rate=2]1):2,3:3);
    END;"""
    tree = tree_of(nexus, tmp_path)
    assert [node.depth for node in tree] == [3, 3, 2, 3, 0]
    table = luck().iloc[:4].assign(species=["Aa bb", "Dd ee", "Ff gg", "Hh ii"])
    assert matched_species(table, tree).matched.tolist() == [True, True, True, False]


def test_a_deep_ladder_with_twins_can_be_fitted(tmp_path):
    text = "(Genus_s0:0,Genus_s1:0)"
    for k in range(2, 1200):
        text = f"({text}:1,Genus_s{k}:{k - 1})"
    assert np.isfinite(phylogenetic(luck(), tree_of(text + ";", tmp_path)).slope).all()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "not a Newick tree|0 Newick trees"),
        ("((a:1,b:1):1,c:2;", "not a Newick tree"),
        ("(a:1,b:1)", "ends before its last bracket or semicolon$"),
        ("(a:1,b:x);", r"not a Newick tree \(line 1"),
        ("species,parent\na,b\n", "not a Newick tree"),
        ("(a:1,b:1);(a:1,b:1);", "2 Newick trees"),
        ("((a,b),c);", "has no length"),
        ("(a:1,b:-2);", "to b has a length of -2"),
        ("(a:1,b:nan);", "length of nan"),
        ("(a:0,b:0);", "none longer than 0"),
        ("#NEXUS\nBEGIN TAXA;\nEND;", "0 Nexus trees"),
        ("#NEXUS\nBEGIN TREES;\nTREE t = ((a:1,b:1);\nEND;", "not a Nexus tree"),
        ("(a_b:1,'a b':1);", "more than one tip is named a b"),
        (b"\x1f\x8b\x08\xff", "UTF-8"),
    ],
)
def test_a_malformed_tree_is_named(text, message, tmp_path):
    with pytest.raises(InputError, match=f"tree.tre: .*({message})"):
        tree_of(text, tmp_path)


def test_the_main_study_agrees_with_nlme(shared):
    stored = ROOT / "results/snapshot/hernandez2024/luck.csv.xz"
    if not stored.exists():
        pytest.skip("no stored luck table")
    tree = read_tree(shared / "data/COMPADRE-COMADRE_Phylo_June_16_2019.tre")
    keys, expected = ["group", "x", "y"], pd.read_csv(shared / "reference/phylogenetic_nlme.csv")
    found = expected[keys].merge(phylogenetic(read_table(stored), tree))
    numbers = ["n_species", "pagel_lambda", "slope", "se"]
    assert found[numbers].to_numpy() == approx(expected[numbers].to_numpy(), abs=1e-4)
    assert found.p.to_numpy() == approx(expected.p.to_numpy(), rel=0.005, abs=0)
