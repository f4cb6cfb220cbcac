"""The report of `analyse --html`, as a browser shows it."""

import pytest
from support import EXAMPLES
from support.models import herb

import lifeluck as ll
from lifeluck.cli import main
from lifeluck.reports import as_html

pytestmark = pytest.mark.xdist_group("pages")


def test_a_report_is_one_file_that_fits_a_phone(visit, tmp_path):
    pair = ["--U", EXAMPLES / "U.csv", "--F", EXAMPLES / "F.csv"]
    main(["analyse", *map(str, [*pair, "--html", tmp_path / "a.html"])])
    page = visit(tmp_path / "a.html", width=320)
    childless = f"{1 - ll.luck_table(herb())['p_breed'][0]:.1%}"
    assert childless in page.locator(".numbers").inner_text()
    assert childless in page.locator("h1 + p").inner_text()
    fits = "(image) => image.naturalWidth > 0 && image.getBoundingClientRect().right <= 320"
    assert page.evaluate(f"[...document.images].map({fits})") == [True] * 8
    assert page.evaluate("document.documentElement.scrollWidth") == 320
    assert "(4) large adult" in page.locator("main").inner_text()
    words = page.locator(".words dt").all_inner_texts()
    assert "Skewness" in words and "Kendall's τ" not in words


def test_no_model_stops_a_report_or_vanishes_from_it(tmp_path, monkeypatch):
    monkeypatch.setattr(as_html, "image", lambda picture: "")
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
