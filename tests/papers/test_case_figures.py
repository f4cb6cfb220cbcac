"""Each kind of figure of the worked examples, by the data that it really draws."""

import importlib

import numpy as np
import pytest
from matplotlib.collections import QuadMesh
from matplotlib.contour import ContourSet
from matplotlib.legend import Legend
from pytest import approx
from support import drawn
from support.cases import CASES, ONE_PROCESS, simulated_tables, tables, values
from support.pages import numbers_in

import lifeluck as ll
from lifeluck.pages.findings import sources_of
from lifeluck.papers.cases import load_parameters
from lifeluck.papers.catalogue import papers
from lifeluck.papers.headlines import read_headlines
from lifeluck.papers.tuljapurkar2020.reproductive_success import summary_and_distribution
from lifeluck.two_stage import Iteroparous, Semelparous

pytestmark = ONE_PROCESS


_DRAWN = {}


def draw(paper, name, found):
    """Draw a figure from only the tables that it declares, and once for the same tables."""
    (figure,) = (f for f in papers()[paper].figures if f.name == name)
    module = importlib.import_module(f"lifeluck.papers.{paper}.{figure.module.stem}")
    own = {table: found[table] for table in figure.tables}
    key = (paper, name, *map(id, own.values()))
    if key not in _DRAWN:
        _DRAWN[key] = getattr(module, name)(own), own  # holding the tables keeps their ids unique
    return _DRAWN[key][0]


@pytest.mark.parametrize(
    ("paper", "figure"),
    [
        pytest.param(paper, figure, id=f"{paper}-{figure.name}")
        for paper in ("tuljapurkar2020", "snyder2016", "snyder2018", "real_lives")
        for figure in papers()[paper].figures
    ],
)
def test_a_figure_prints_every_number_that_its_finding_and_headlines_quote(paper, figure):
    held, found = papers()[paper], {}
    for case in held.cases:
        if case.tables.keys() & set(figure.tables):
            found |= tables(case.name)
    sentences = [figure.finding]
    sentences += [
        str(line) for line in read_headlines(held.folder)[1] if line.figure == figure.name
    ]
    quoted = " ".join(source["value"] for source in sources_of(sentences, found))
    picture = draw(paper, figure.name, found)
    words = [picture.get_suptitle(), *(drawn.title(axis) for axis in picture.axes)]
    words += [axis.get_ylabel() for axis in picture.axes]
    words += [text for axis in picture.axes for text in drawn.texts(axis)]
    words += [text.get_text() for key in picture.findobj(Legend) for text in key.get_texts()]
    said, printed = (numbers_in(text.replace("%", "")) for text in (quoted, " ".join(words)))
    assert said and said <= printed


def test_captions_state_the_crowding_of_the_model_and_of_the_field():
    assumed = load_parameters(CASES["idaho"])["species"]["ARTR"]["first_crowding"]["mean"]
    field = tables("idaho_field")["idaho_field_summary"].query("code == 'ARTR'")
    means = f"{assumed} {values(field)['mean_w_seedlings']:.2f}".replace("-", "−")
    captions = {figure.name: figure.caption for figure in papers()["snyder2018"].figures}
    assert numbers_in(means) <= numbers_in(captions["fig5"]) & numbers_in(captions["fig7"])


def curve(figure, letter, label):
    return drawn.curves(drawn.panel(figure, letter))[label]


def contours(axis, filled):
    return next(c for c in axis.collections if isinstance(c, ContourSet) and c.filled == filled)


def assert_bands_hold(axis, rows, x, y, z):
    """A spread of cells lies, each, in the band of its own value."""
    bands = contours(axis, filled=True)
    inner = rows[rows[x].between(*rows[x].quantile([0.1, 0.9])) & (rows[z] > bands.levels[1])]
    inner = inner[inner[y].between(*rows[y].quantile([0.1, 0.9]))].sample(20, random_state=0)
    for place, value in zip(inner[[x, y]].to_numpy(float), inner[z], strict=True):
        path = bands.get_paths()[np.searchsorted(bands.levels, value) - 1]
        assert any(type(path)(ring).contains_point(place) for ring in path.to_polygons())


def test_life_cycle_and_stand_in_label():
    found = tables("artemisia")
    figure, rows = draw("snyder2016", "fig3", found), found["artemisia_by_size"].query("size <= 80")
    drawn.same_rows(curve(figure, "A", "Seedlings"), rows[["size", "yearly_count"]])
    drawn.same_rows(curve(figure, "B", "Standard deviation"), rows[["size", "count_sd"]])
    assert "synthetic shrub" in figure.get_suptitle()


@pytest.mark.parametrize(("name", "prefix"), [("fig5", ""), ("figD3", "count_")])
def test_growth_by_age_is_the_slope_of_mean_size(name, prefix):
    found = tables("artemisia")
    figure, rows = draw("snyder2016", name, found), found["artemisia_by_age"]
    for fate in ("lucky", "unlucky"):
        alive, size, change = (curve(figure, letter, fate.capitalize()) for letter in "ABD")
        drawn.same_rows(alive, rows[["age", f"{prefix}{fate}_survivorship"]])
        assert size[:30, 1] == approx(rows[f"{prefix}{fate}_size"][:30])
        assert change[:30, 1] == approx(np.diff(size[:31, 1]), abs=1e-9)


def test_the_trees_growth_by_age_is_as_the_paper_says():
    change = curve(draw("snyder2016", "fig4", tables("dacrydium")), "D", "Unlucky")[:, 1]
    assert change[-1] < 0.05 * change.max()
    figure = draw("snyder2016", "fig6", tables("cedrela"))
    lucky, unlucky = (curve(figure, "D", fate) for fate in ("Lucky", "Unlucky"))
    assert unlucky[:, 0].tolist() == list(range(1, 10)) and (lucky[:9, 1] > unlucky[:, 1]).all()
    assert curve(figure, "D", "_rare unlucky")[:, 0].tolist() == list(range(9, 16))
    deaths = drawn.bars(drawn.panel(figure, "A"))[:, 3]
    assert deaths == approx([0.579, 0.128, 0.079, 0.043, 0.034, 0.026, 0.020, 0.092], abs=5e-4)


def test_elasticities_per_centimetre_keep_their_sum():
    found = tables("dacrydium")
    figure = draw("snyder2016", "fig7", found)
    for label, rate in (("Survival", "survival"), ("Growth (mean next size)", "growth_mean")):
        sizes, by_age = curve(figure, "A", label), curve(figure, "B", label)
        assert sizes[:, 0].tolist() == list(np.arange(1.5, 20))
        assert sizes[:, 1].sum() == approx(found["dacrydium_by_size"][f"elasticity_{rate}"].sum())
        assert by_age[:, 1].sum() == approx(sizes[:, 1].sum(), rel=1e-3)


def test_deaths_are_densities():
    found = tables("dacrydium")
    figure = draw("snyder2016", "fig10", found)
    (sizes,) = drawn.curves(drawn.panel(figure, "A")).values()
    assert sizes[:, 1] @ found["dacrydium_by_size"].width[: len(sizes)] == approx(1, abs=1e-4)
    counts, deaths = drawn.panel(figure, "B"), found["dacrydium_by_count"].query("count > 0")
    last = deaths.query("count == 35").death.sum() / deaths.death.sum()
    assert drawn.bars(counts)[-1] == approx([34.6, 0, 0.8, last])
    assert counts.get_xticklabels()[-1].get_text() == "35+"
    pooled = drawn.panel(draw("snyder2016", "figD2", tables("artemisia")), "B")
    heights = drawn.bars(pooled)[:, 3]
    assert heights.sum() == approx(1) and heights.min() > 0.001
    assert pooled.get_xticklabels()[-1].get_text() == f"{len(heights)}+"


def test_birth_elasticities_and_those_of_a_matrix():
    found = tables("artemisia")
    shown = drawn.curves(draw("snyder2016", "figD1", found).axes[0])["Being born at this height"]
    rows = found["artemisia_by_size"][: len(shown)]
    assert shown == approx(np.c_[rows["size"], rows.elasticity_birth / rows.width], abs=1e-9)
    found = tables("cedrela")
    bars = drawn.bars(drawn.panel(draw("snyder2016", "fig9", found), "B"))
    assert bars[:, 3] == approx(found["cedrela_by_size"].elasticity_survival[:5])


def test_surfaces_by_size_and_count():
    found = tables("dacrydium")
    rows = found["dacrydium_by_count"]
    chances = rows.query("count < 20 and size <= 60")
    assert_bands_hold(
        draw("snyder2016", "fig11", found).axes[0], chances, "size", "count", "chance"
    )
    mesh = draw("snyder2016", "figD4", found).axes[0].findobj(QuadMesh)[0]
    years = rows.query("5 <= size <= 60").groupby("count").visits_from_flowering_size.sum()
    assert np.asarray(mesh.get_array()).sum(axis=1) * 124 / 700 == approx(years)
    assert mesh.norm.vmax < mesh.get_array().max()


@pytest.mark.parametrize(
    ("name", "letter", "share"),
    [
        ("fig1", "E", lambda x, y: Iteroparous(y, 2, x, "geometric").trait_share("F", 0.3)),
        ("fig2", "A", lambda x, y: Semelparous(y, 2, x, 0.5, "fixed").trait_share("F", 0.3)),
        ("figS3", "D", lambda x, y: Iteroparous(0.8, y, x, "constant").trait_share("s", 0.3)),
    ],
)
def test_each_contour_lies_where_the_formula_has_its_value(name, letter, share):
    lines = contours(drawn.panel(draw("snyder2018", name, tables("two_stage")), letter), False)
    assert len(lines.levels) >= 3
    for level, path in zip(lines.levels, lines.get_paths(), strict=True):
        assert 100 * share(*path.vertices.T) == approx(level, rel=0.02)


def test_a_band_has_one_colour_in_every_panel():
    figure = draw("snyder2018", "figS3", tables("two_stage"))
    bands = [contours(axis, filled=True) for axis in figure.axes]
    assert len({(tuple(b.levels), b.get_facecolor().tobytes()) for b in bands}) == 1
    assert drawn.texts(figure.axes[0]) == [f"{0.8 * 0.3**2 / (1 - 0.8):.0%} everywhere"]


def test_trait_densities_share_one_scale():
    found = tables("two_stage")
    figure, table = draw("snyder2018", "fig3", found), found["two_stage_traits"]
    fixed, geometric = (drawn.panel(figure, letter) for letter in "AB")
    assert contours(fixed, True).levels.tolist() == contours(geometric, True).levels.tolist()
    rows = table.query("lifespan == 'geometric' and 0.05 < cumulative < 0.95")
    assert_bands_hold(geometric, rows, "lro", "trait", "density")
    check = draw("snyder2018", "figS1", found).axes[0]
    drawn.same_rows(drawn.points(check), found["four_term_check"][["sum", "simulated"]])


def test_idaho_courses_mark_the_plateau_and_the_early_range():
    found = tables("idaho")
    figure = draw("snyder2018", "fig6", found)
    rows, survival = found["idaho_by_age"].query("code == 'PSSP'"), drawn.panel(figure, "B")
    worst = rows.query("percentile == 95 and age <= 25")
    drawn.same_rows(curve(figure, "A", "95th"), worst[["age", "survivorship"]])
    for ends, age in zip(drawn.segments(survival), (2, 3), strict=True):
        rates = rows[rows.age == age].survival
        assert ends == approx(np.array([[age, rates.min()], [age, rates.max()]]))
    assert survival.lines[-1].get_ydata()[0] == approx(
        rows.query("age == 40").survival.mean(), 1e-3
    )
    winners = found["idaho_by_lifespan"].query("code == 'ARTR'")
    shown = curve(draw("snyder2018", "fig7", found), "C", "_given")
    drawn.same_rows(shown, winners[["lifespan", "p_above_median"]])


def test_prototype_figures():
    found = tables("prototype")
    growth = curve(draw("snyder2018", "figB1", found), "D", "Set 2: mean lifespan 6.2 years")
    assert growth[:, 1] == approx(0.3 * (2 - growth[:, 0]), abs=1e-9)
    means = found["prototype_by_quality"].query("set == 2")[["quality", "r0"]]
    drawn.same_rows(curve(draw("snyder2018", "figB3", found), "D", "R₀"), means)
    axis = drawn.panel(draw("snyder2018", "figB4", found), "A")
    rows = found["prototype_draws"].query("set == 1")
    x, y = rows.lifespan_mean - 1, rows.lifespan_sd
    drawn.same_rows(drawn.points(axis), np.c_[x, y])
    shares = drawn.panel(axis.figure, "D")
    drawn.same_rows(drawn.points(shares), np.c_[x, rows.trait_share])
    assert shares.get_xscale() == "linear" and shares.get_xlim()[1] > x.max()
    (line,) = (xy for label, xy in drawn.curves(axis).items() if "origin" in label)
    assert line[:, 1] == approx(line[:, 0] * np.linalg.lstsq(x.to_numpy()[:, None], y)[0][0])


def test_field_figures():
    found = simulated_tables()
    figure, summary = draw("snyder2018", "figC1", found), values(found["idaho_field_summary"])
    for letter, plants in zip(
        "ABCD", ("seedlings", "survivors", "older", "predicted"), strict=True
    ):
        heights, edges, _ = drawn.panel(figure, letter).patches[0].get_data()
        mean = heights * np.diff(edges) @ (edges[1:] + edges[:-1]) / 2
        assert mean == approx(summary[f"mean_w_{plants}"], abs=0.02)
    density = curve(draw("snyder2018", "figC5", found), "A", "Observed")
    drawn.same_rows(density, found["idaho_second_size"][["z", "observed"]])
    assert np.trapezoid(density[:, 1], density[:, 0]) == approx(1, abs=1e-3)
    growth = drawn.points(draw("snyder2018", "figC6", found).axes[0], "Linear fit")
    drawn.same_rows(growth, found["idaho_growth"][["z", "linear"]])
    pairs = drawn.points(draw("snyder2018", "figC7", found).axes[0])
    drawn.same_rows(pairs, found["idaho_crowding_change"][["w", "next_w"]])


def coin_tosses():
    """Every case of Tuljapurkar et al. as two years with a fair chance of one offspring each."""
    life = ll.Model([[0, 0], [1, 0]], [[0.5, 0.5], [0, 0]], clutch="bernoulli")
    labels = {"population": "Coins", "stand_in": "", "birth_class": 1}
    summary, distribution = summary_and_distribution(life, **labels)
    found = {f"{case}_summary": summary for case in ("human", "hemlock", "roe_deer")}
    return found | {name.replace("summary", "distribution"): distribution for name in found}


def test_a_lorenz_curve_has_individuals_across_and_offspring_up():
    figure = draw("tuljapurkar2020", "fig4", coin_tosses())
    for letter in "ABC":
        corners = np.unique(curve(figure, letter, "Lorenz curve").round(9), axis=0)
        assert corners.tolist() == [[0, 0], [0.25, 0], [0.75, 0.5], [1, 1]]
        assert "cohort" in drawn.panel(figure, letter).get_xlabel()
        assert drawn.texts(drawn.panel(figure, letter)) == ["Gini index 0.375"]
    assert "offspring" in drawn.panel(figure, "A").get_ylabel()


def test_a_distribution_shows_its_probabilities_mean_and_sd():
    found = coin_tosses()
    binomial = np.array([[0, 0.25], [1, 0.5], [2, 0.25]])
    women = draw("tuljapurkar2020", "fig1", found)
    hemlock = draw("tuljapurkar2020", "fig2", found)
    assert curve(women, "A", "Exact") == approx(binomial)
    assert drawn.points(hemlock.axes[0], "Exact") == approx(binomial)
    for figure in (women, hemlock):
        marks, labels = figure.axes[0].get_legend_handles_labels()
        assert labels[1:] == ["Mean: 1.00", "Mean ± s.d. (0.71)"]
        assert marks[1].get_xdata() == approx([1, 1])
        assert marks[2].get_bbox().intervalx == approx([1 - 0.5**0.5, 1 + 0.5**0.5])


@pytest.mark.parametrize(
    ("paper", "name", "case", "table", "panels"),
    [
        (
            *("snyder2016", "fig3", "artemisia", "artemisia_by_size:size <= 80"),
            [
                ("A", "Survival", "size", "Height", "survival", "Survival"),
                ("B", "Mean", "size", "Height", "count_mean", "still to come"),
            ],
        ),
        (
            *("snyder2016", "fig5", "artemisia", "artemisia_by_size:size < 40"),
            [
                ("C", "Lucky", "size", "Height", "lucky_growth", "growth"),
                ("C", "Unlucky", "size", "Height", "unlucky_growth", "growth"),
            ],
        ),
        (
            *("snyder2018", "figB2", "prototype", "prototype_by_age:set == 1 and percentile == 5"),
            [
                ("A", "5th", "age", "Age", "survivorship", "alive"),
                ("B", "5th", "age", "Age", "size", "size"),
                ("C", "5th", "age", "Age", "fecundity", "offspring"),
            ],
        ),
    ],
)
def test_each_axis_names_the_column_that_it_shows(paper, name, case, table, panels):
    table, where = table.split(":")
    figure, rows = draw(paper, name, tables(case)), tables(case)[table].query(where)
    for letter, label, x, x_word, y, y_word in panels:
        axis = drawn.panel(figure, letter)
        drawn.same_rows(curve(figure, letter, label), rows[[x, y]])
        assert x_word in axis.get_xlabel() and y_word in axis.get_ylabel()


def test_distributions_and_lorenz_curves():
    found = tables("roe_deer")
    rows = found["roe_deer_distribution"].query("birth_class == 75 and count <= 12")
    deer = drawn.curves(draw("tuljapurkar2020", "fig3", found).axes[0])["Class 75 (17.0 kg)"]
    drawn.same_rows(deer, rows[["count", "probability"]])
    found = found | tables("hemlock") | tables("human")
    hemlock = draw("tuljapurkar2020", "fig2", found).axes[0]
    assert drawn.points(hemlock, "Exact")[0] == approx([0, 0.9883], abs=5e-5)
    assert hemlock.patches[0].get_bbox().intervalx == approx([0, 38.96], abs=0.005)
    women = drawn.points(drawn.panel(draw("tuljapurkar2020", "fig1", found), "B"))
    assert women[:, 1] == approx(found["human_distribution"].gram_charlier[: len(women)])
    figure = draw("tuljapurkar2020", "fig4", found)
    x, y = curve(figure, "C", "Lorenz curve").T
    assert (y <= x).all()
    assert 1 - 2 * np.trapezoid(y, x) == approx(0.441, abs=5e-4)
    assert ["Stand-in" in drawn.texts(axis) for axis in figure.axes] == [True, False, False]
