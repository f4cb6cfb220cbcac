"""What the pictures draw, on lives with closed forms and two-year steps."""

import numpy as np
import pandas as pd
from matplotlib.patches import FancyArrowPatch
from pytest import approx
from support import ROOT
from support.models import herb

import lifeluck as ll
from lifeluck.plots import style
from lifeluck.reports.as_figure import narrow_figure, sheet_of
from lifeluck.reports.drivers import drivers_section
from lifeluck.reports.intervals import intervals_section
from lifeluck.reports.life_cycle import life_cycle
from lifeluck.reports.luck import luck_section
from lifeluck.reports.luck_pictures import Portrait
from lifeluck.reports.published import read_published
from lifeluck.reports.section import Picture, Report
from lifeluck.reports.uncertainty import Uncertainty
from lifeluck.reports.years import years_section


def drawn(blocks):
    picture = next(block for block in blocks if isinstance(block, Picture))
    return narrow_figure(picture).axes[0]


def test_the_sheet_of_a_geometric_life():
    """Survival s and a chance b of one offspring give closed forms."""
    s, b = 0.5, 0.2
    model = ll.Model([[s]], [[b]], interval=2, clutch="bernoulli")
    portrait = Portrait(model, ll.luck_table(model).iloc[0].to_dict())
    plants = read_published(ROOT)["plants"]
    kinds, lifespan, offspring, lifespan_by_age, _, place = portrait.sheet([plants]).axes
    none = (1 - s) * (1 - b) / (1 - s * (1 - b))
    another = s * b / (1 - s * (1 - b))
    assert f"{none:.1%} have no offspring" in style.title_of(offspring)
    counts, chances = offspring.lines[0].get_data()
    assert chances == approx((1 - another) * another ** (counts - 1))
    assert offspring.lines[1].get_xdata()[0] == approx(1 / (1 - another))
    years, chances = lifespan.lines[0].get_data()
    assert chances == approx((1 - s) * s ** (years / 2 - 1))
    years, variances = lifespan_by_age.lines[0].get_data()
    assert variances == approx(4 * s / (1 - s) * s ** (years / 2))
    survival, fecundity = b**2 * s / (1 - s) ** 2, b * (1 - b) / (1 - s)
    assert kinds.containers[0][1].get_width() == approx(100 * survival / (survival + fecundity))
    assert place.lines[0].get_xdata()[0] == approx(plants.percentile(8, "lifespan_var"))
    assert len(portrait.sheet([]).axes) == 5
    lifespan, offspring, childless, top = portrait.key_numbers().values()
    assert [lifespan, offspring, childless.value] == approx([4, 0.4, none], rel=1e-5)
    assert top.value == approx(ll.distribution(model).top_share(), rel=1e-3)


def test_the_diagram_has_an_arrow_for_each_rate_in_its_direction():
    model = herb()
    axis = drawn(life_cycle(model))
    stages = [patch for patch in axis.patches if not isinstance(patch, FancyArrowPatch)]
    found = {name: np.zeros((4, 4)) for name in "UF"}
    for arrow, label in zip(axis.patches[4:], axis.texts[4:], strict=True):
        matrix = found["F" if label.get_position()[0] > 0 else "U"]
        matrix[stages.index(arrow.patchB), stages.index(arrow.patchA)] = label.get_text()
    assert found["U"] == approx(model.U) and found["F"] == approx(model.F)
    large = ll.Model(np.eye(30) / 2, np.eye(30))
    assert drawn(life_cycle(large)).images[0].get_array().diagonal().tolist() == [0.5] * 30


def test_the_bars_of_drivers_years_and_intervals():
    def life(s, f):
        return ll.Model([[s]], [[f]], interval=2, metadata={"model_id": f"{s} {f}"})

    axis = drawn(drivers_section([life(0.75, 1)], ["lro_raw_mean"]).blocks)
    bars = {bars.get_label(): bars[0].get_width() for bars in axis.containers}
    assert bars == approx({"Survival": 3, "Fecundity": 1})
    axis = drawn(years_section([life(0, 1), life(0, 3)]).blocks)
    assert {bars.get_label(): bars[0].get_width() for bars in axis.containers}["Raw LRO"] == approx(
        1 / 3
    )
    draws = [life(0.5, 1), life(0.5, 3)]
    axis = drawn(intervals_section([life(0.5, 1.5)], Uncertainty(lambda model: draws, "")).blocks)
    assert axis.collections[0].get_segments()[0][:, 0] == approx([0.75, 1.75])


def test_a_narrow_picture_has_its_key_below_it():
    frame = pd.DataFrame({"$a": [1, 2]})
    figure = narrow_figure(Picture(lambda axis: frame.plot(ax=axis), ""))
    assert figure.axes[0].get_legend() is None
    assert [text.get_text() for text in figure.legends[0].get_texts()] == ["$a"]


def test_a_plot_of_several_sections_has_the_picture_of_each():
    model = ll.Model([[0.5]], [[1]], interval=2)
    sections = [luck_section([model], ll.luck_table(model)), drivers_section([model], ["lambda"])]
    shares, elasticities = sheet_of(Report("", sections))().axes
    assert [bar.get_width() for bar in shares.containers[0]][:2] == approx([100, 50])
    assert "Elasticity of the growth rate" in elasticities.get_xlabel()
