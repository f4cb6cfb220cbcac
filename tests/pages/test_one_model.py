"""The printed summary, the sheet of `--plot` and the report of `--html`."""

import matplotlib as mpl
import numpy as np
import pytest
from matplotlib.patches import FancyArrowPatch
from pytest import approx
from support import EXAMPLES
from support.models import herb

import lifeluck as ll
from lifeluck.cli import main, summary
from lifeluck.pages import model_report
from lifeluck.pages.life_cycle import life_cycle
from lifeluck.pages.portrait import Portrait
from lifeluck.pages.report import Picture

pytestmark = pytest.mark.xdist_group("pages")


def row_of(model):
    return ll.luck_table(model).iloc[0].to_dict()


@mpl.rc_context({"axes.titlelocation": "left"})
def test_the_sheet_of_a_geometric_life():
    """Survival s and a chance b of one offspring give closed forms."""
    s, b = 0.5, 0.2
    model = ll.Model([[s]], [[b]], interval=2, clutch="bernoulli")
    portrait = Portrait(model, row_of(model))
    kinds, lifespan, offspring, *_, place = portrait.page([summary.published("plants")]).axes
    none = (1 - s) * (1 - b) / (1 - s * (1 - b))
    another = s * b / (1 - s * (1 - b))
    assert f"{none:.1%} have no offspring" in offspring.get_title("left")
    counts, chances = offspring.lines[0].get_data()
    assert chances == approx((1 - another) * another ** (counts - 1))
    years, chances = lifespan.lines[0].get_data()
    assert chances == approx((1 - s) * s ** (years / 2 - 1))
    survival, fecundity = b**2 * s / (1 - s) ** 2, b * (1 - b) / (1 - s)
    assert kinds.containers[0][1].get_width() == approx(100 * survival / (survival + fecundity))
    assert "models of plants" in place.get_title("left")
    assert len(portrait.page([]).axes) == 5


def test_the_diagram_has_an_arrow_for_each_rate_in_its_direction():
    model = herb()
    (axis,) = life_cycle(model).axes
    stages = [patch for patch in axis.patches if not isinstance(patch, FancyArrowPatch)]
    drawn = {name: np.zeros((4, 4)) for name in "UF"}
    for arrow, label in zip(axis.patches[4:], axis.texts[4:], strict=True):
        matrix = drawn["F" if label.get_position()[1] > 0 else "U"]
        matrix[stages.index(arrow.patchB), stages.index(arrow.patchA)] = label.get_text()
    assert drawn["U"] == approx(model.U) and drawn["F"] == approx(model.F)
    large = ll.Model(np.eye(30) / 2, np.eye(30))
    assert life_cycle(large).axes[0].images[0].get_array().shape == (30, 30)


def test_a_report_is_one_file(visit, tmp_path):
    pair = ["--U", EXAMPLES / "U.csv", "--F", EXAMPLES / "F.csv"]
    main(["analyse", *map(str, [*pair, "--html", tmp_path / "a.html"])])
    page = visit(tmp_path / "a.html", width=360)
    assert f"{1 - row_of(herb())['p_breed']:.1%}" in page.locator(".numbers").inner_text()
    assert (
        page.evaluate("[...document.images].map((image) => image.naturalWidth > 0)") == [True] * 5
    )
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    assert "(4) large adult" in page.locator("main").inner_text()
    words = page.locator(".words dt").all_inner_texts()
    assert "Precocity" in words and "Kendall's τ" not in words


def test_no_model_stops_a_report_or_vanishes_from_it(tmp_path, monkeypatch):
    monkeypatch.setattr(Picture, "address", "")
    rates = {"<b>": (0.5, 1), "immortal": (1, 1), "childless": (0.5, 0), "impossible": (2, 1)}
    lines = [
        f"{name},{m},1,1,{x}" for name, xs in rates.items() for m, x in zip("UF", xs, strict=True)
    ]
    (tmp_path / "in.csv").write_text("\n".join(["model_id,matrix,from,to,value", *lines]))
    main(["analyse", str(tmp_path / "in.csv"), "--html", str(tmp_path / "a.html")])
    page = (tmp_path / "a.html").read_text("utf-8")
    assert "Model &lt;b&gt;" in page and "<b>" not in page
    for words in ("No luck can be computed", "nobody breeds", "survival above 1"):
        assert words in page


def test_a_report_of_many_models_says_that_it_is_cut(monkeypatch):
    monkeypatch.setattr(model_report, "MOST_LISTED", 7)
    models = [herb().replace(metadata={"model_id": f"m{k}"}) for k in range(9)]
    page = model_report.model_report(models, ll.luck_table(models), [], None)
    assert "first 7 of 9" in page and ">m6" in "".join(page.split()) and "m7" not in page


def test_the_summary_tells_models_apart_and_explains_a_second_growth_rate():
    about = {"model_id": "7", "site": "Ridge", "year": "1997", "lambda_euler_lotka": 1.25}
    model = herb().replace(metadata=about)
    assert "Euler-Lotka growth rate is 1.25" in summary.in_full(model, row_of(model), None)
    assert "Euler" not in summary.in_full(herb(), row_of(herb()), None)
    assert summary.choices([model] * 20).endswith("Ridge, 1997\n  and 8 more")
    assert "Ridge, 1997" in summary.overview(ll.luck_table(model), "plants", [model])
