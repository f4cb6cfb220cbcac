"""The fast way of saving gives the picture that Matplotlib alone gives."""

import shutil
import subprocess

import matplotlib as mpl
import numpy as np
import pytest
from matplotlib.backends.backend_pdf import PdfFile
from PIL import Image
from support import ROOT

from lifeluck.plots import shortcuts, style

SMALL = {"dpi": 80}


def sample():
    figure, axes = style.panels(1, 2, 2)
    points, multiplied = axes[0]
    points.plot(*np.random.default_rng(1).lognormal(size=(2, 200)), "o", alpha=0.4, markersize=3)
    points.set(xlabel="Offspring of λ, ж: AVATAR, To Yews", title="A title", xlim=(0.3, 9))
    points.text(1, 1, "A title", rotation=30, size="large", ha="right")
    points.scatter([1, 3, 8], [9, 0.1, 3], 90, ["red", "navy", "green"], linewidths=0)
    style.log_scale(points, "xy")
    multiplied.plot([0, 3e7])
    multiplied.set_title("Above a multiplier")
    return figure


def pixels(path):
    if path.suffix == ".pdf":
        subprocess.run(["pdftoppm", "-png", "-singlefile", "-r", "80", path, path], check=True)
        path = f"{path}.png"
    with Image.open(path) as image:
        return np.asarray(image, int)


shortened = pytest.mark.skipif(
    mpl.__version_info__[:2] != shortcuts.CHECKED, reason="this Matplotlib gets no shortcuts"
)


def test_the_pinned_matplotlib_gets_the_shortcuts():
    pin = "matplotlib=={}.{}.".format(*shortcuts.CHECKED)
    assert pin in (ROOT / "envs/requirements.lock").read_text(), "check them for the new version"


@shortened
@pytest.mark.parametrize("kind", ["png", "pdf"])
def test_shortcuts_do_not_change_the_picture(tmp_path, monkeypatch, kind):
    if kind == "pdf" and not shutil.which("pdftoppm"):
        pytest.skip("needs Poppler to look at a PDF")
    fast, plain = tmp_path / f"fast.{kind}", tmp_path / f"plain.{kind}"
    style.render(sample, [fast], look=SMALL)
    monkeypatch.setattr(shortcuts, "CHECKED", None)
    style.render(sample, [plain], look=SMALL)
    # A letter may move by a fraction of a pixel, which shows only in the shading of its edges
    gap = np.abs(pixels(fast) - pixels(plain)).astype(float)
    assert gap.max() < 128 and gap.mean() < 0.3


def test_a_png_holds_what_was_drawn_and_bytes_repeat(tmp_path):
    figures, before = [], mpl.axis.Axis._update_ticks
    for name, kinds in (("a", ["svg", "pdf", "png"]), ("b", ["pdf", "svg", "png"])):
        paths = [tmp_path / f"{name}.{kind}" for kind in kinds]
        style.render(lambda: figures.append(sample()) or figures[-1], paths, look=SMALL)
    for kind in kinds:
        assert (tmp_path / f"a.{kind}").read_bytes() == (tmp_path / f"b.{kind}").read_bytes()
    drawn = np.asarray(figures[-1].canvas.buffer_rgba())
    np.testing.assert_array_equal(pixels(tmp_path / "b.png"), drawn[..., :3])
    assert mpl.axis.Axis._update_ticks is before


@shortened
def test_a_pdf_keeps_only_the_pixels_of_a_cloud_and_not_its_page(tmp_path, monkeypatch):
    images, plain = [], PdfFile.imageObject
    monkeypatch.setattr(PdfFile, "imageObject", lambda *a: images.append(a[1]) or plain(*a))

    def draw():
        figure, ((axis,),) = style.panels(1, 1, 1)
        axis.plot([0, 1], rasterized=True)
        return figure

    style.render(draw, [tmp_path / "a.pdf"], look=SMALL)
    assert images[0].base is None
    assert images[0].shape[1] > 6 * 300  # fit to print, whatever the dpi of a PNG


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
    left, right = (axis._left_title.get_window_extent() for axis in figures[0].axes)
    assert left.x1 < right.x0 < right.x1 < figures[0].bbox.x1
    assert figures[0].legends[0].get_window_extent().x0 > -2
    assert right.y1 < figures[0].bbox.y1
