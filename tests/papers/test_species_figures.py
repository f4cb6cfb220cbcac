"""The figures of robustness and of kinship draw their tables."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats
from support import drawn, studies

from lifeluck.comparative.phylogenetic import matched_species, phylogenetic
from lifeluck.comparative.phylogeny import read_tree
from lifeluck.papers.hernandez2024 import kinship, robustness

ROWS = pd.DataFrame(
    [
        ("baseline", "weighted", "lifespan_var", "lro_var", 0.31, "positive"),
        ("baseline", "weighted", "lro_var", "lro_skew", -0.52, "negative"),
        ("offspring=raw", "raw", "lifespan_var", "lro_var", -0.06, "unclear"),
        ("offspring=raw", "raw", "lro_var", "lro_skew", -0.23, "negative"),
    ],
    columns=["variant", "offspring", "x", "y", "tau_species", "conclusion"],
).assign(group="animals", tau=0.99)


def test_robustness_shows_species_and_hatches_what_is_unclear():
    axis = drawn.panel(robustness.robustness({"robustness": ROWS}), "A")
    cells = {text.get_text(): text.get_position() for text in axis.texts}
    assert [cells[t] for t in (".31", "−.52", "−.06", "−.23")] == [(0, 0), (1, 0), (0, 1), (1, 1)]
    assert (cells["positive\nin 1 of 2"][0], cells["negative\nin 2 of 2"][0]) == (0, 1)
    (hatched,) = (path for c in axis.collections if c.get_hatch() for path in c.get_paths())
    assert hatched.contains_point((0, 1))
    assert axis.get_yticklabels()[1].get_text() == "Raw LRO in place of weighted"
    assert axis.get_xticklabels()[1].get_text() == "LRO\nvariance\nand\nLRO\nskewness"


def test_robustness_of_one_species_concludes_nothing():
    (axis,) = robustness.robustness({"robustness": ROWS.assign(tau_species=np.nan)}).axes
    assert drawn.texts(axis) == ["Too few species to correlate"]


def test_the_full_grid_has_a_point_for_each_combination():
    axis = drawn.panel(robustness.robustness_full({"robustness_full": ROWS}), "A")
    assert drawn.points(axis, "Raw LRO") == approx(np.array([[0.2, -0.06], [1.2, -0.23]]))
    assert drawn.points(axis, "Weighted LRO")[:, 1] == approx([0.31, -0.52])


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


def test_kinship_draws_species_medians_lines_and_intervals(tmp_path):
    luck = studies.luck()
    (tmp_path / "t").write_text(studies.newick([f"Genus s{k}" for k in range(15)]))
    tree = read_tree(tmp_path / "t")
    fits, species = phylogenetic(luck, tree), matched_species(luck, tree)
    tables = {"luck": luck, "phylogenetic": fits, "phylogenetic_species": species}
    figure, fits = kinship.phylogenetic(tables), fits.set_index(["x", "y"])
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
    assert "Too few species" in drawn.texts(kinship.phylogenetic(tables).axes[0])[0]
