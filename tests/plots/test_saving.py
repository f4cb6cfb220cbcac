"""Figures reach their files whole, with the same bytes each time, and with readable text."""

import re

import pytest
from matplotlib import font_manager
from matplotlib.layout_engine import ConstrainedLayoutEngine

from lifeluck.base.notices import InputWarning, collect
from lifeluck.plots import saving, style

SMALL = {"dpi": 80}


def sample(title="A title"):
    figure, ((axis,),) = style.panels(1, 1, 1.5)
    axis.plot([0, 3e7], rasterized=True)
    axis.set(xlabel="Offspring of λ", title=title)
    return figure


def test_bytes_repeat_whatever_the_order_of_formats(tmp_path):
    for name, kinds in (("a", ["svg", "pdf", "png"]), ("b", ["png", "pdf", "svg"])):
        style.render(sample, [tmp_path / f"{name}.{kind}" for kind in kinds], look=SMALL)
    for kind in kinds:
        assert (tmp_path / f"a.{kind}").read_bytes() == (tmp_path / f"b.{kind}").read_bytes()
    width = re.search(rb"/Width (\d+)", (tmp_path / "a.pdf").read_bytes())[1]
    assert int(width) > 5 * 300  # pixels in a PDF are fit to print, whatever the dpi of a PNG
    assert ">30000000<" in (tmp_path / "a.svg").read_text("utf-8")  # no multiplier under the title


def test_a_pdf_holds_its_font_once(tmp_path):
    style.render(lambda: sample("The first fluke, at −2"), [tmp_path / "a.pdf"], look=SMALL)
    assert (tmp_path / "a.pdf").read_bytes().count(b"/FontFile2") == 1


def test_a_figure_is_laid_out_and_drawn_no_more_than_it_must_be(tmp_path):
    events = []

    class Counting(ConstrainedLayoutEngine):
        def execute(self, figure):
            events.append("layout")
            return super().execute(figure)

    def draw():
        figure, _ = style.panels(1, 1, 1)
        figure.set_layout_engine(Counting())
        figure.canvas.mpl_connect("draw_event", lambda _: events.append("draw"))
        return figure

    style.render(draw, [tmp_path / "a.png", tmp_path / "a.svg"], look=SMALL)
    assert events == ["layout", "draw", "draw"]


@pytest.fixture
def only_matplotlibs_fonts(monkeypatch):
    names = ["DejaVu Sans", "Last Resort High-Efficiency", "STIXGeneral"]
    fonts = [font for font in font_manager.fontManager.ttflist if font.name in names]
    monkeypatch.setattr(font_manager.fontManager, "ttflist", fonts)


def test_characters_that_no_font_has_are_named(tmp_path, only_matplotlibs_fonts):
    with pytest.warns(InputWarning, match="characters 幼 苗, so the picture shows boxes"):
        style.render(lambda: sample("幼苗 λ\nの"), [tmp_path / "a.png"], look=SMALL)
    with collect() as notices:
        style.render(lambda: sample("幼苗"), [tmp_path / "a.svg"], look=SMALL)
    assert not notices


def test_another_installed_font_supplies_what_ours_lacks(tmp_path, only_matplotlibs_fonts):
    with collect() as notices:
        style.render(lambda: sample("の"), [tmp_path / "a.pdf"], look=SMALL)
    assert not notices
    assert b"STIXGeneral" in (tmp_path / "a.pdf").read_bytes()


def test_text_is_reduced_only_as_far_as_it_would_overlap(tmp_path):
    figures = []

    def draw():
        figure, ((axis,),) = style.panels(1, 1, 1.5)
        axis.set_xticks(range(8), ["Skewness"] * 8)
        axis.plot([0, 7], [[0, 1], [2, 3]], label=["One", "Two"])
        figure.legend(loc="outside lower center", ncols=2)
        figures.append(figure)
        return figure

    assert style.render(draw, [tmp_path / "a.png"], look=SMALL | {"font_size": 11}) == 1
    assert 0.6 < style.render(draw, [tmp_path / "a.png"], look=SMALL | {"width": 89}) < 0.9
    first, second, *_ = (t.get_window_extent() for t in figures[-1].axes[0].get_xticklabels())
    assert first.x1 < second.x0 < first.x1 + 0.2 * first.width


def test_long_titles_wrap_to_stay_apart_and_on_the_page(tmp_path):
    figures = []

    def draw():
        figure, axes = style.panels(1, 2, 2)
        for axis in axes.flat:
            axis.set_title("A title that is much too long for so narrow a page")
            axis.plot([0, 1], label="A line that has a very long name in the key")
        figure.legend(loc="outside lower center", ncols=2)
        figures.append(figure)
        return figure

    style.render(draw, [tmp_path / "a.png"], look={"width": 89})
    titles = [text for axis in figures[0].axes for text in saving.titles(axis) if text.get_text()]
    left, right = (title.get_window_extent() for title in titles)
    assert left.x1 < right.x0 < right.x1 < figures[0].bbox.x1
    assert figures[0].legends[0].get_window_extent().x0 > -2
    assert right.y1 < figures[0].bbox.y1
