"""Each setting of `figures:` reaches the files, and a bad one is explained."""

import re

import matplotlib as mpl
import numpy as np
import pandas as pd
import pytest
from PIL import Image

from lifeluck.base.errors import InputError
from lifeluck.plots import heatmap, style
from lifeluck.plots.look import settings, shades


def sample():
    figure, axes = style.panels(1, 1, 1.8)
    heatmap.draw(axes[0, 0], pd.DataFrame([[1.0]]))
    axes[0, 0].plot([0, 1], color=style.group_colour("plants"))
    axes[0, 0].set(xlabel="τ costs $1 or $2", xticks=[], yticks=[])
    return figure


def svg(folder, **look):
    style.render(sample, [folder / "sample.svg"], look=look)
    return (folder / "sample.svg").read_text("utf-8")


def test_width_and_resolution_set_the_pixels(tmp_path):
    style.render(sample, [tmp_path / "a.png"], look={"width": 254, "dpi": 50})
    with Image.open(tmp_path / "a.png") as image:
        assert image.size == (500, 125)
        assert image.info["dpi"] == pytest.approx((50, 50), abs=0.02)


def test_svg_text_is_text_in_the_chosen_font_and_size(tmp_path):
    text = svg(tmp_path, font="dejavu serif", font_size=12)
    assert re.search(r"font-size: 12px; font-family: 'DejaVu Serif'.*>τ costs \$1 or \$2<", text)
    assert re.search(r"font-size: 9\.99\d*px.*>1\.00<", text)


@pytest.mark.parametrize(
    ("palette", "first", "second"),
    [
        ("tol_bright", "#4477aa", "#ee6677"),
        ("Dark2", "#1b9e77", "#d95f02"),
        (["teal"], "#008080", "#d55e00"),
    ],
)
def test_lines_and_heat_maps_take_the_palette(tmp_path, palette, first, second):
    text = svg(tmp_path, palette=palette)
    assert f"stroke: {first}" in text
    assert f"fill: {second}" in text
    assert "#0072b2" not in text


def test_a_grey_palette_leaves_no_colour_in_any_scale(tmp_path):
    def scales():
        figure, ((plain, shaded),) = style.panels(1, 2, 1)
        plain.pcolormesh([[0, 1, 2]])
        shaded.pcolormesh([[0, 1, 2]], cmap=shades(style.BLUE))
        return figure

    style.render(scales, [tmp_path / "a.png"], look={"palette": "grey", "dpi": 50})
    with Image.open(tmp_path / "a.png") as image:
        assert np.ptp(np.asarray(image.convert("RGB")), axis=2).max() == 0


def test_a_transparent_page_stays_so(tmp_path):
    (file := tmp_path / "clear.mplstyle").write_text("savefig.transparent: True")
    style.render(sample, [tmp_path / "a.png"], look={"style": str(file), "dpi": 50})
    with Image.open(tmp_path / "a.png") as image:
        assert image.getchannel("A").getextrema() == (0, 255)


def test_a_short_palette_never_gives_two_things_one_colour():
    colours = settings({"palette": ["#D55E00", "red"]})["axes.prop_cycle"].by_key()["color"]
    assert len(set(colours)) == len(colours) == 6


def test_a_style_file_wins_over_defaults_but_not_over_a_changed_key(tmp_path):
    file = tmp_path / "journal.mplstyle"
    file.write_text("font.size: 11\naxes.facecolor: ffeedd\n")
    text = svg(tmp_path, style=str(file), font_size=8)
    assert "font-size: 11px" in text
    assert "fill: #ffeedd" in text
    assert settings({"style": str(file), "font_size": 9})["font.size"] == 9


@pytest.mark.parametrize(
    ("look", "words"),
    [
        ({"font": "DejaVu Sherif"}, "no font 'DejaVu Sherif'.*Try DejaVu Serif"),
        ({"palette": "rainbows"}, "'rainbows' is unknown.*okabe_ito"),
        ({"palette": ["teal", "bleu"]}, "'bleu' is not a colour"),
        ({"style": "absent.mplstyle"}, "absent.mplstyle cannot be read"),
        ({"style": b"font.sise: 9"}, "bad.mplstyle.*font.sise"),
        ({"style": b"font.size: big"}, "bad.mplstyle.*big"),
        ({"style": b"only words"}, "bad.mplstyle.*only words"),
        ({"style": b"font.family: Nonesuch"}, "no font 'Nonesuch'"),
        ({"style": b"text.usetex: True"}, "usetex"),
        ({"style": b"\xff\xfe\x00"}, "not UTF-8"),
    ],
)
def test_a_bad_setting_is_named(tmp_path, look, words):
    if isinstance(look.get("style"), bytes):
        (file := tmp_path / "bad.mplstyle").write_bytes(look["style"])
        look = {"style": str(file)}
    with pytest.raises(InputError, match=words):
        settings(look)


def test_a_library_users_own_settings_hold_outside_render_and_not_inside(tmp_path):
    with mpl.rc_context({"axes.prop_cycle": mpl.cycler(color=["lime", "navy"])}):
        assert "#00ff00" not in svg(tmp_path)
        axis = sample().axes[0]
        assert mpl.colors.same_color(axis.lines[0].get_color(), "lime")
        assert mpl.colors.same_color(axis.collections[0].to_rgba(1.0), "navy")
