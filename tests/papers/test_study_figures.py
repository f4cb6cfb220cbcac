"""Each kind of figure of the two comparative papers, by the data that it draws."""

import importlib
import re
from dataclasses import replace

import matplotlib as mpl
import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import to_rgba
from scipy import stats
from support import drawn
from support.figure_tables import study_tables

from lifeluck.base.measures import KIND_LABELS, label, short_label
from lifeluck.base.tidy import write_table
from lifeluck.comparative.variables import taxa
from lifeluck.pages.findings import fill
from lifeluck.papers.catalogue import papers
from lifeluck.papers.drawing import draw_figures
from lifeluck.papers.varas2022.figures import NAMES, SHORT, meaning
from lifeluck.plots import cloud
from lifeluck.plots.look import settings
from lifeluck.sources.simulated import simulate

H, V = "hernandez2024", "varas2022"
pytestmark = pytest.mark.xdist_group("study figures")


@pytest.fixture(scope="module")
def tables():
    return study_tables(simulate(32, 1))


def figure(paper, name, tables, **more):
    (declared,) = (found for found in papers()[paper].figures if found.name == name)
    module = importlib.import_module(f"lifeluck.papers.{paper}.{declared.module.stem}")
    return getattr(module, name)({table: tables[table] for table in declared.tables} | more)


def on_scale(axis, rows):
    """The rows of (x, y) that lie within a panel's limits."""
    rows = np.asarray(rows, float)
    low, high = np.transpose([axis.get_xlim(), axis.get_ylim()])
    return rows[((rows >= low) & (rows <= high)).all(axis=1)]


def dots(axis):
    """The points of a cloud, without its arrowheads and crosses."""
    marks = {*map(tuple, drawn.points(axis, cloud.OFF_SCALE))}
    return np.unique([point for point in drawn.points(axis) if tuple(point) not in marks], axis=0)


def plants(table):
    return table[table["group"] == "plants"]


@pytest.mark.parametrize(
    ("name", "letter", "x", "y"),
    [
        ("fig1", "C", "lifespan_var", "lro_var"),
        ("figS6", "D", "lifespan_var", "lro_skew"),
        ("figS9", "F", "clutch_size", "lro_var"),
    ],
)
def test_a_scatter_draws_every_model_on_the_axes_that_it_names(tables, name, letter, x, y):
    luck = tables["luck"].copy()
    odd, implausible, duplicate = plants(luck).index[:3]
    luck.loc[odd, [x, y]] = 1e-12, 1e12
    luck.loc[implausible, [x, y]] = plants(luck)[[x, y]].median()
    flags = luck.loc[[odd, implausible, duplicate], ["source", "model_id"]]
    flags["flag"] = ["long_generation", "long_life", "duplicate"]
    whole = figure(H, name, tables | {"luck": luck, "flags": flags})
    axis = drawn.panel(whole, letter)

    rows = on_scale(axis, plants(luck)[[x, y]])
    drawn.same_rows(dots(axis), rows)
    drawn.same_rows(drawn.points(axis, "Flagged as implausible"), luck.loc[[implausible], [x, y]])
    assert axis.get_xlabel() == label(x)
    assert drawn.panel(whole, chr(ord(letter) - 1)).get_ylabel() == label(y)
    assert axis.get_ylim()[1] < 1e6
    count = len(plants(luck))
    assert f"Plants: {count} models, {count - len(rows)} off scale" in drawn.title(axis)


def test_the_guide_lines_are_equality_and_the_poisson_distribution(tables):
    whole = figure(H, "fig1", tables)
    variance, skewness = drawn.curves(drawn.panel(whole, "G"))["Poisson LRO"].T
    assert np.transpose([variance, skewness]) == pytest.approx(
        np.transpose(stats.poisson.stats(variance, moments="vs"))
    )
    for axis in drawn.panel(whole, "D"), drawn.panel(figure(H, "figS5", tables), "B"):
        x, y = drawn.curves(axis)["1:1"].T
        assert x.tolist() == y.tolist() == list(axis.get_xlim())


def test_colours_and_titles_follow_the_variable_of_the_colour_bar(tables):
    luck = tables["luck"]
    growing = luck["lro_skew"] > luck["lro_skew"].median()
    luck = luck.assign(**{"lambda": np.where(growing, 1.2, 0.8)})
    axis = drawn.panel(figure(H, "figS4", tables | {"luck": luck}), "B")
    points = axis.collections[0]
    high = np.asarray(points.get_offsets())[:, 1] > luck["lro_skew"].median()
    green = abs(points.get_facecolors() - to_rgba("C2")).max(axis=1) < 0.01
    assert green.tolist() == high.tolist()
    taus = plants(tables["correlations"]).query("y == 'lambda'").set_index("x")["tau_species"]
    words = "lifespan skewness {lifespan_skew:.2f}, LRO skewness {lro_skew:.2f}".format(**taus)
    assert drawn.title(axis).endswith(words.replace("-", "−"))


def test_in_a_grey_palette_faster_growth_is_always_lighter(tables):
    with mpl.rc_context(settings({"palette": "grey"})):
        axis = drawn.panel(figure(H, "figS4", tables), "B")
    points, models = axis.collections[0], plants(tables["luck"]).set_index("lro_skew")
    growth = models.loc[np.asarray(points.get_offsets())[:, 1], "lambda"]
    lightness = points.get_facecolors()[np.argsort(growth), 0]
    assert (np.diff(lightness) >= 0).all()
    assert np.ptp(lightness) > 0.3


def test_each_taxon_has_its_own_models_and_the_lines_of_the_table(tables):
    fits = tables["regressions"].assign(species_low=-0.25, species_high=0.9)
    whole = figure(H, "figS1", tables | {"regressions": fits})
    fit = plants(fits).query("x == 'lifespan_var' and taxon != 'all'").iloc[0]
    (axis,) = (axis for axis in whole.axes if f") {fit.taxon}\n" in drawn.title(axis))
    for line, prefix in (("Least squares", ""), ("Robust (Theil-Sen)", "robust_")):
        found = np.polyfit(*np.log10(drawn.curves(axis)[line]).T, 1)
        assert found == pytest.approx([fit[f"{prefix}slope"], fit[f"{prefix}intercept"]])
    slopes = f"Slope {fit.slope:.2f} (−0.25 to 0.90)\nRobust slope {fit.robust_slope:.2f}"
    assert drawn.title(axis).endswith(slopes.replace("-", "−"))
    members = tables["luck"].loc[taxa(tables["luck"]) == fit.taxon, ["lifespan_var", "lro_var"]]
    drawn.same_rows(dots(axis), on_scale(axis, members))


def check_cells(axis, expected):
    """`expected` has, for each row and column label, a (value, p) for each slice of the cell."""
    found = drawn.cells(axis)
    assert found.keys() == expected.keys()
    assert len({p < 0.05 for slices in expected.values() for _, p in slices}) == 2
    for place, slices in expected.items():
        assert found[place] == [(round(value, 2), p < 0.05) for value, p in slices]


def test_correlation_cells_hold_their_values_and_only_significant_ones_are_coloured(tables):
    whole = figure(H, "fig2", tables)
    for letter, columns in (("B", ["tau", "p"]), ("C", ["tau_species", "p_species"])):
        taus = tables["correlations"].query("group in ['animals', 'plants']").sort_values("group")
        taus = taus[taus["x"].str.match("l.*_") & ~taus["y"].str.match("l.*_|lambda|n_|skew_")]
        cells = {
            (short_label(x), short_label(y)): r[columns].values
            for (x, y), r in taus.groupby(["x", "y"])
        }
        check_cells(drawn.panel(whole, letter), cells)

    pearson = tables["pearson"].eval("log_x = x != 'parity'").eval("log_y = y != 'parity'")
    tables = tables | {"pearson": pearson}
    name = {key: f"{SHORT[key]}*" for key in NAMES} | {"parity": "Parity"}
    cells = {(name[r.y], name[r.x]): [(r.r, r.p)] for r in plants(tables["pearson"]).itertuples()}
    check_cells(drawn.panel(figure(V, "pearson", tables), "B"), cells)

    taus = plants(tables["correlations"]).query("x == 'lifespan_skew' and y == 'precocity'").iloc[0]
    fish = drawn.cells(figure(H, "figS15", tables).axes[0])
    assert fish[f"Plants {taus.n} models", "Precocity"] == [(round(taus.tau, 2), taus.p < 0.05)]


@pytest.mark.parametrize(
    ("paper", "name", "letter", "table", "column"),
    [
        (H, "fig3", "F", "shares", "lro_var_fecundity"),
        (H, "fig3", "L", "shares", "lro_raw_var_fecundity"),
        (H, "fig6", "D", "shares", "lro_skew_survival"),
        (V, "longevity", "G", "outcomes", "longevity_skew"),
    ],
)
def test_a_histogram_counts_every_model(tables, paper, name, letter, table, column):
    axis, values = drawn.panel(figure(paper, name, tables), letter), plants(tables[table])[column]
    counts, edges, _ = axis.patches[0].get_data()
    assert counts.tolist() == np.histogram(values.round(9), edges)[0].tolist()
    beyond = [(values.round(9) < edges[0]).sum(), (values.round(9) > edges[-1]).sum()]
    assert [bar[3] for bar in drawn.bars(axis)] == [count for count in beyond if count]
    for left, _, width, _ in drawn.bars(axis):
        assert not any(left <= tick <= left + width for tick in axis.get_xticks())
    assert counts.sum() > 0.7 * len(values)
    assert axis.lines[0].get_xdata()[0] == pytest.approx(values.median())


def test_shares_along_a_trait_are_the_medians_and_quartiles_of_its_bins(tables):
    axis = drawn.panel(figure(H, "fig5", tables), "B")
    assert axis.get_xlabel() == "Generation time (years)"
    for kind, band in zip(("survival", "growth", "fecundity"), axis.collections, strict=True):
        rows = plants(tables["quartiles"]).query("x == 'generation_time' and luck == @kind")
        drawn.same_rows(drawn.curves(axis)[KIND_LABELS[kind]], rows[["x_median", "median"]])
        assert set(band.get_paths()[0].vertices[:, 1]) == {*rows["q25"], *rows["q75"]}


def test_a_bin_beyond_all_plausible_models_does_not_set_the_axis(tables):
    bins = tables["quartiles"].copy()
    bins.loc[
        bins["x_median"] == plants(bins).query("x == 'longevity'")["x_median"].max(), "x_median"
    ] = 2e4
    axis = drawn.panel(figure(H, "fig5", tables | {"quartiles": bins}), "C")
    assert axis.get_xlim()[1] < 2e3
    assert drawn.title(axis).endswith(f", {bins.query('x_median == 2e4')['n'].iloc[0]} off scale")


def range_ends(axis, row):
    """The ends of the thin and of the thick line in one row, and then the median."""
    thin, thick = (lines.get_segments()[row][:, 0] for lines in axis.collections)
    return [*thin, *thick, drawn.points(axis, "Median")[row, 0]]


def test_ranges_are_quantiles_among_species(tables):
    models = tables["luck"].merge(tables["distributions"], on="model_id", suffixes=("", "_"))
    species = plants(models).groupby("species")["p_zero"].median()
    axis = drawn.panel(figure(H, "distributions", tables), "A")
    row = [text.get_text() for text in axis.get_yticklabels()].index(f"All plants ({len(species)})")
    expected = np.quantile(species, [0.05, 0.95, 0.25, 0.75, 0.5])
    assert range_ends(axis, row) == pytest.approx(expected)
    assert drawn.title(axis).endswith(f"plants {species.median():.0%}")


def test_a_species_with_many_populations_counts_once_and_few_species_get_no_range(tables):
    years = tables["environments"].query("outcome == 'lro_raw'").iloc[[0] * 7]
    shares = [0.01, 0.02, 0.5, 0.5, 0.5, 0.5, 0.5]
    years = years.assign(species=list("abccccc"), var_environmental_share=shares)
    axis = drawn.panel(figure(H, "environments", tables | {"environments": years}), "A")
    assert range_ends(axis, 0) == pytest.approx([0.02] * 5)
    assert drawn.title(axis).endswith(" 2.0%")
    assert "raw LRO variance" in axis.get_xlabel()


def test_elasticities_are_medians_in_bins_of_generation_time():
    species = pd.DataFrame({"group": "plants", "generation_time": np.arange(1.0, 31)})
    for k, measure in enumerate(["lifespan_var", "lro_raw_var", "lro_var"]):
        for j, rate in enumerate(["survival", "growth", "shrinkage", "fecundity"]):
            species[f"{measure}_{rate}"] = (10 * k + j) * species["generation_time"]
    summary = pd.DataFrame(
        {"measure": "lro_raw_var", "rate": ["growth", "survival"], "largest": [0.1, 0.9]}
    ).assign(group="plants")
    whole = figure(H, "drivers", {"driver_species": species, "driver_summary": summary})
    axis = drawn.panel(whole, "B")
    drawn.same_rows(drawn.curves(axis)["Fecundity"], [[8, 13 * 8], [23, 13 * 23]])
    assert drawn.title(axis).endswith(
        "raw LRO variance\nMost elastic to survival\nin 90% of 30 species"
    )


def test_treatments_show_all_pairs_and_none_that_were_chosen_by_their_outcome():
    table = pd.DataFrame({"pairs": ["all", "lower lambda"], "ratio": [1.1, 2], "low": [0.8, 1.5]})
    table = table.assign(high=3.0, group="plants", measure="opportunity", n_pairs=9, n_species=6)
    axis = drawn.panel(figure(H, "treatments", {"treatment_summary": table}), "A")
    drawn.same_rows(drawn.points(axis), [[1.1, 5]])
    assert drawn.segments(axis)[0].tolist() == [[0.8, 5], [3, 5]]
    assert drawn.texts(axis) == ["1.10 (0.80 to 3.00)"]
    assert axis.get_yticklabels()[5].get_text() == "Raw LRO variance / mean²"


def test_intervals_are_relative_to_their_estimates(tables):
    rows = tables["uncertainty"].query("measure == 'lro_var'")
    axis = drawn.panel(figure(H, "uncertainty", tables), "B")
    expected = [(r.estimate, r.low / r.estimate, r.high / r.estimate) for r in rows.itertuples()]
    found = drawn.segments(axis).reshape(-1, 4)[:, [0, 1, 3]]
    drawn.same_rows(found, np.clip(expected, [0, 0.01, 0.01], [np.inf, 100, 100]))


def test_principal_axes_show_scores_and_loadings_and_name_the_farthest_model(tables):
    scores = tables["pca_scores"].copy()
    scores = pd.concat([scores, plants(scores), plants(scores)[:1].assign(pc1=99.0, pc3=-7.0)])
    whole = figure(V, "fig3", tables | {"pca_scores": scores})
    axis = drawn.panel(whole, "B")
    drawn.same_rows(dots(axis), np.unique(on_scale(axis, plants(scores)[["pc1", "pc3"]]), axis=0))
    species = plants(tables["luck"])["species"].iloc[0]
    assert f"{species} (99.0, −7.0)" in drawn.title(axis)
    loadings = plants(tables["table2"]).set_index("outcome")["pc3"]
    assert axis.get_ylabel().endswith(meaning(loadings))
    parity = drawn.cells(drawn.panel(whole, "C"))["Parity", "PC3"]
    assert parity == [(round(loadings["parity"], 2), True)]


def test_the_published_loadings_get_the_papers_names_for_its_axes():
    claims = pd.read_csv(papers()[V].folder / "claims.csv").query("test == 'cosine'")
    names = {
        (row.where, row.column): meaning(pd.Series(map(float, row.published.split()), list(NAMES)))
        for row in claims.itertuples()
    }
    order = ["life cycle uncertainty", "life cycle length", "timing of reproduction"]
    assert [names["group=animals", f"pc{k}"] for k in (1, 2, 3)] == order
    assert [names["group=plants", f"pc{k}"] for k in (2, 1, 3)] == order


def test_a_funnel_draws_the_species_left_and_lost_and_counts_the_records():
    table = pd.DataFrame({"step": ["records", "primitive"], "n": [1200, 70], "n_species": [9, 4]})
    whole = figure(H, "funnel", {"funnel": table.assign(group="plants", kind="mpm")})
    axis = drawn.panel(whole, "A")
    assert drawn.bars(axis)[:, [0, 2]].tolist() == [[0, 9], [0, 4], [4, 5]]
    assert drawn.texts(axis) == ["Species", "9", "4", "Records", "1,200", "70"]
    assert drawn.title(axis).endswith("Records kept: 70")


def test_shrinking_and_growing_populations_are_drawn_and_correlated_apart(tables):
    models = plants(tables["luck"])
    axis = drawn.panel(figure(H, "figS10", tables), "F")
    trends = {"shrinking": models["lambda"] < 1, "growing": models["lambda"] >= 1}
    clouds = [line.get_xydata() for line in axis.lines if line.get_marker() == "o"]
    for (trend, chosen), points in zip(trends.items(), clouds, strict=True):
        rows = models.loc[chosen, ["generation_time", "lro_var"]]
        drawn.same_rows(points, on_scale(axis, rows))
        where = "x == 'lro_var' and y == 'generation_time'"
        taus = tables["correlations"].query(where).set_index("group")["tau_species"]
        tau = taus[f"plants, {trend}"]
        assert np.isnan(tau) or f"{trend} {tau:.2f}".replace("-", "−") in drawn.title(axis)
    assert "Among species: " in drawn.title(axis)


@pytest.mark.parametrize("name", ["fig1", "fig5", "figS2"])
def test_the_numbers_of_a_finding_stand_in_its_figure(tables, name):
    (finding,) = (found.finding for found in papers()[H].figures if found.name == name)
    words = " ".join(drawn.title(axis) for axis in figure(H, name, tables).axes)
    numbers = [fill(field, tables) for field in re.findall(r"\{.*?\}", finding)]
    assert numbers
    assert [number for number in numbers if number not in words] == []


def test_the_papers_values_show_only_in_its_own_study(tables, tmp_path):
    claims = pd.read_csv(papers()[H].folder / "claims.csv", dtype=str)
    title = drawn.title(drawn.panel(figure(H, "fig1", tables, published=claims), "C"))
    taus = plants(tables["correlations"]).query("x == 'lifespan_var' and y == 'lro_var'")
    ours, species = (f"{taus[c].item():.2f}".replace("-", "−") for c in ("tau", "tau_species"))
    assert title.splitlines()[1] == f"τ = {ours} (paper: 0.224); among species {species}"
    slopes = plants(tables["given_mean"]).query("x == 'lifespan_var' and y == 'lro_var'").iloc[0]
    words = f"Slope {slopes.slope_alone:.2f}; at equal mean LRO {slopes.slope:.2f}"
    assert title.splitlines()[2] == words.replace("-", "−")

    table, svg = tmp_path / "funnel.csv", tmp_path / "funnel.svg"
    write_table(tables["funnel"], table)
    for own in (True, False):
        draw_figures(V, [table], [svg], {"font_size": 6}, own=own)
        assert ("paper: 332" in svg.read_text()) == own
        assert "font-size: 6px" in svg.read_text()


def test_a_user_is_told_of_text_that_had_to_be_reduced(tables, tmp_path, caplog):
    for name in ("correlations", "luck"):
        write_table(tables[name], tmp_path / f"{name}.csv")
    draw_figures(H, tmp_path.glob("*.csv"), [tmp_path / "figS15.png"], {"width": 70, "dpi": 50})
    assert re.search(r"font_size would overlap.*figS15 to \d\d%", caplog.text)


def test_two_models_of_another_group_are_drawn_as_far_as_they_can_be():
    records = [replace(r, metadata=r.metadata | {"group": "fungi"}) for r in simulate(3, 1)[:2]]
    tables = study_tables(records)
    hernandez = ["fig1", "fig2", "fig4", "fig6", "figS1", "figS10", "figS15"]
    hernandez += ["distributions", "environments"]
    for paper, names in ((H, hernandez), (V, ["fig1", "fig2", "pearson", "funnel"])):
        for name in names:
            axes = figure(paper, name, tables).axes
            words = [text for a in axes for text in (drawn.title(a), *drawn.texts(a))]
            assert "nan" not in " ".join(words).replace("%", " ").split()
    axis = drawn.panel(figure(H, "figS2", tables), "A")
    assert drawn.title(axis) == "(A) Fungi: 2 models"
    drawn.same_rows(drawn.points(axis), tables["luck"][["lifespan_var", "lro_var"]])


def test_of_many_groups_the_largest_are_drawn_and_the_figure_says_so(tables):
    luck = tables["luck"].copy()
    luck["group"] = np.resize(list("aabcccdd"), len(luck))
    whole = figure(H, "figS5", tables | {"luck": luck})
    assert [drawn.title(drawn.panel(whole, letter))[4] for letter in "ABC"] == list("ACD")
    assert whole.get_suptitle() == "The 3 largest of 4 groups"
