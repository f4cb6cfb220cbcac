"""The figures of robustness and of phylogeny draw their tables."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats
from support import drawn, studies

from lifeluck.comparative.phylogenetic_regression import matched_species, phylogenetic
from lifeluck.comparative.phylogeny import read_tree
from lifeluck.papers.hernandez2024 import phylogeny, robustness

ROWS = pd.DataFrame(
    [
        ("baseline", "weighted", "lifespan_var", "lro_var", 0.31, "positive"),
        ("baseline", "weighted", "lifespan_var", "longevity", 0.72, "positive"),
        ("offspring=raw", "raw", "lifespan_var", "lro_var", -0.06, "unclear"),
        ("offspring=raw", "raw", "lifespan_var", "longevity", 0.72, "positive"),
        ("flagged=drop", "weighted", "lifespan_var", "lro_var", 0.33, "positive"),
        ("flagged=drop", "weighted", "lifespan_var", "longevity", 0.7, "positive"),
    ],
    columns=["variant", "offspring", "x", "y", "tau_species", "conclusion"],
).assign(group="animals", tau=0.99)


def test_robustness_counts_only_the_variants_that_change_a_correlation():
    axis = drawn.panel(robustness.robustness({"robustness": ROWS}), "A")
    lro, longevity = "Lifespan variance, LRO variance", "Lifespan variance, longevity"
    assert drawn.cells(axis) == {
        ("Baseline", lro): [(0.31, True)],
        ("Baseline", longevity): [(0.72, True)],
        ("Raw LRO in place of weighted", lro): [(-0.06, False)],
        ("Flagged models dropped", lro): [(0.33, True)],
        ("Flagged models dropped", longevity): [(0.7, True)],
    }
    assert drawn.texts(axis)[-2:] == ["positive\n1 of 2", "positive\n1 of 1"]


def test_robustness_of_one_species_concludes_nothing():
    (axis,) = robustness.robustness({"robustness": ROWS.assign(tau_species=np.nan)}).axes
    assert drawn.texts(axis) == ["Too few species to correlate"]


def test_the_full_grid_has_a_point_for_each_combination():
    axis = drawn.panel(robustness.robustness_full({"robustness_full": ROWS}), "A")
    weighted = [[-0.2, 0.31], [-0.2, 0.33], [0.8, 0.72], [0.8, 0.7]]
    drawn.same_rows(drawn.points(axis), [*weighted, [0.2, -0.06], [1.2, 0.72]])


@pytest.mark.parametrize(
    ("name", "label"),
    [
        ("clutch=negative_binomial:0.5", "Negative binomial clutches, size 0.5"),
        ("lambda_range=0.9 to 1.1", "Growth rate λ from 0.9 to 1.1"),
        ("releases=my_2026", "Releases my_2026"),
    ],
)
def test_a_users_variant_gets_plain_words(name, label):
    assert robustness.variant_label(name) == label


def test_phylogeny_draws_species_medians_lines_and_intervals(tmp_path):
    luck = studies.luck()
    (tmp_path / "t").write_text(studies.newick([f"Genus s{k}" for k in range(15)]))
    tree = read_tree(tmp_path / "t")
    fits, species = phylogenetic(luck, tree), matched_species(luck, tree)
    tables = {"luck": luck, "phylogenetic": fits, "phylogenetic_species": species}
    figure, fits = phylogeny.phylogenetic(tables), fits.set_index(["x", "y"])
    axis, matched = drawn.panel(figure, "A"), luck[luck.species.isin(species.tip)]
    medians = np.log10(matched.set_index("species")[["lifespan_var", "lro_var", "lro_raw_var"]])
    medians = 10 ** medians.groupby("species").median().to_numpy()
    drawn.same_rows(drawn.points(axis), np.vstack([medians[:, [0, 1]], medians[:, [0, 2]]]))
    (x, y), raw = (
        np.log10([*drawn.curves(axis).values()][1]).T,
        fits.loc["lifespan_var", "lro_raw_var"],
    )
    assert y == approx(raw.intercept + raw.slope * x)
    row, axis = fits.loc["maturity_age", "lro_var"], drawn.panel(figure, "C")
    assert drawn.points(axis)[1] == approx([row.slope, 1])
    assert drawn.segments(axis)[1, :, 0] == approx(stats.t.interval(0.95, 13, row.slope, row.se))
    tables["phylogenetic"] = phylogenetic(luck.iloc[:3], tree)
    assert "Too few species" in drawn.texts(phylogeny.phylogenetic(tables).axes[0])[0]
