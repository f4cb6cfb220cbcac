import io
import json
import re
import sys
from functools import partial

import pandas as pd
import pytest
from pytest import approx
from support import EXAMPLES, ROOT
from support.models import herb
from support.workflows import execute

import lifeluck as ll
from lifeluck.cli import main
from lifeluck.reports.published import read_published

PAIR = ["--U", EXAMPLES / "U.csv", "--F", EXAMPLES / "F.csv"]


@pytest.fixture
def analyse(run):
    return partial(run, "analyse")


def test_json_is_the_luck_table(analyse):
    (found,) = json.loads(
        analyse(*PAIR, "--json", "--interval", 2, "--birth", "1,0,0,0", "--census", "post")
    )
    expected = ll.luck_table(herb(interval=2, birth=[1, 0, 0, 0], census="post")).iloc[0]
    assert [notice["code"] for notice in found.pop("notices")] == ["delayed_breeding"]
    assert list(found) == list(expected.index)
    assert [found[name] for name in expected.index[9:]] == expected.iloc[9:].tolist()


def test_undefined_is_null_and_a_rejected_model_keeps_its_row(analyse, tmp_path):
    (path := tmp_path / "m.csv").write_text("id,matU,matF\n=a,[0.5],[0]\nb,[1.5],[1]\n")
    barren, rejected = json.loads(analyse(path, "--json"))
    assert (
        barren["lro_skew"] is None and barren["n_stages"] == 1 and "sums to 1.5" in rejected["note"]
    )
    assert "sums to 1.5" in analyse(path)
    analyse(path, "--csv", tmp_path / "out.csv")
    assert pd.read_csv(tmp_path / "out.csv").model_id.tolist() == ["'=a", "b"]


def test_the_summary_and_choosing_models(analyse):
    text, parts = analyse(EXAMPLES / "long.csv", "--species", "HERB"), ll.partition(herb()).variance
    assert re.search(rf"Raw LRO +{parts['survival'] / parts['total']:.1%}", text)
    assert "models of plants" in text and "bird" not in text
    assert "models of animals" in analyse(EXAMPLES / "long.csv", "--id", "bird")


def test_many_models_get_a_line_each(analyse, tmp_path):
    ll.save([herb()] * 5, tmp_path / "five")
    assert (
        len(
            re.findall(
                r"(?m)^  \d +1\.04 +3\.12 .*%$", analyse(tmp_path / "five", "--compare", "plants")
            )
        )
        == 5
    )


def test_a_published_median_is_placed_at_the_middle():
    plants = read_published(ROOT)["plants"]
    assert plants.percentile(plants.median("lro_var"), "lro_var") == approx(50)


@pytest.mark.parametrize("matrices", ["[0 0; 0.4 0.75],[0 0.65; 0 0]", "[0],[0]"])
def test_a_plot_keeps_dollar_signs_as_text(analyse, tmp_path, matrices):
    (tmp_path / "m.csv").write_text(f"species,matU,matF\n$\\frac{{$ 杉,{matrices}\n", "utf-8")
    analyse(tmp_path / "m.csv", "--plot", tmp_path / "page.svg")
    assert "$\\frac{$" in (tmp_path / "page.svg").read_text("utf-8")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["absent.csv"], "absent.csv: cannot be read"),
        (PAIR[:2], "both --U and --F"),
        ([*PAIR, "--birth", "1,2"], "U.csv: model U: birth has 2 weights"),
        ([*PAIR, "--interval", "-1"], "above 0, not -1"),
        ([*PAIR, "--plot", "a.doc"], "must end in"),
        ([*PAIR, "--csv", PAIR[1]], "would be overwritten"),
        ([*PAIR, "--csv", PAIR[1] / "x"], "cannot be written"),
        ([EXAMPLES / "long.csv", "--plot", "a.png"], "Choose with --id:\n  herb"),
        ([EXAMPLES / "long.csv", "--species", "oak"], 'no species has "oak"'),
        ([EXAMPLES], "not a folder of PADRINO's tables"),
    ],
)
def test_mistakes_get_a_message(analyse, arguments, message):
    assert message in analyse(*arguments, status=1)


def test_help_has_examples_and_loads_nothing_heavy(tmp_path):
    output = execute(
        tmp_path, [sys.executable, "-X", "importtime", "-m", "lifeluck", "analyse", "--help"]
    )
    assert "examples:" in output and "numpy" not in output


def test_a_warning_is_printed_once_where_output_and_errors_share_a_file(tmp_path, monkeypatch):
    (tmp_path / "m.csv").write_text("matU,matF\n[0.5],[1000]\n")
    with open(tmp_path / "log", "w", encoding="utf-8") as log, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", log)
        patch.setattr(sys, "stderr", log)
        main(["analyse", str(tmp_path / "m.csv")])
    assert (tmp_path / "log").read_text("utf-8").count("No population keeps") == 1


@pytest.mark.parametrize("output", [["--json"], ["--csv", "-"]])
def test_piped_data_are_utf8_where_a_pipe_is_not(saved, monkeypatch, output):
    path = saved((herb(), {"species": "Poa α é"}))
    pipe = io.TextIOWrapper(io.BytesIO(), "cp1252", newline="\r\n")  # as on Windows
    monkeypatch.setattr(sys, "stdout", pipe)
    assert main(["analyse", str(path), *output]) == 0
    text = io.StringIO(pipe.buffer.getvalue().decode("utf-8"))
    table = pd.read_json(text) if output == ["--json"] else pd.read_csv(text)
    assert table.species[0] == "Poa α é" and b"\r" not in pipe.buffer.getvalue()
