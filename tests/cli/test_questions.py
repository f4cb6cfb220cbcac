"""`analyse --drivers`, `analyse --years` and `contrast`."""

import io
import json

import pandas as pd
import pytest
from pytest import approx
from scipy.stats import beta
from support import EXAMPLES
from support.models import herb, random_model

import lifeluck as ll
from lifeluck.cli import main

GRAZING, LONG = EXAMPLES / "grazing.csv", EXAMPLES / "long.csv"


def test_drivers_are_the_librarys_under_the_model_options(run):
    options = ["--id", "herb", "--measure", "lro_skew", "--census", "post", "--json"]
    rows = pd.DataFrame(json.loads(run("analyse", LONG, "--drivers", *options)))
    expected = ll.sensitivity(herb(census="post"), "lro_skew").by_rate()
    assert list(rows.elasticity) == approx(list(expected.elasticity))
    assert rows.stage.iloc[-1] == "large adult"


def test_a_model_without_drivers_keeps_its_row(run, tmp_path):
    lines = ["a,[0.75],[1]", "b,[1],[1]", "c,[1.5],[1]", "d,[0.5],[1]", "e,[0.2],[1]"]
    (path := tmp_path / "m.csv").write_text("\n".join(["id,matU,matF", *lines]))
    notes = pd.read_csv(io.StringIO(run("analyse", path, "--drivers", "--csv", "-")))
    notes = notes.groupby("model_id").note.first()
    assert "immortal" in notes["b"] and "sums to 1.5" in notes["c"]
    text = run("analyse", path, "--drivers", "--measure", "lifespan_mean")
    assert "fecundity a 3 0 0 0" in " ".join(text.split()) and "immortal" in text and "1.5" in text


def test_many_stages_are_printed_in_ranges(run, saved):
    text = run("analyse", saved((random_model(1, n=30), {})), "--drivers")
    assert "stages 28 to 30" in text


def test_years_give_a_row_for_each_treatment(run):
    rows = json.loads(run("analyse", GRAZING, "--years", "--autocorrelation", 0.4, "--json"))
    assert [(row["treatment"], row["years"]) for row in rows] == [("control", 4), ("grazed", 4)]
    years = ll.Environments.equally_likely(ll.read(GRAZING)[4:], 0.4)
    parts = ll.partition(years, "lifespan").variance
    share = (parts["environment"] + parts["birth_environment"]) / parts["total"]
    assert rows[1]["lifespan_environmental_share"] == approx(share)
    assert rows[1]["stochastic_growth_rate"] == ll.stochastic_growth_rate(years)


def test_sample_sizes_come_from_the_file_unless_given_and_no_model_vanishes(run, saved):
    about = {"site": "a", "sample_sizes": [20, 20, 20, 20]}
    path = saved(
        *((herb(), about | {"year": year}) for year in ("1", "2", "2")),
        (herb(), {"site": "b", "year": "1"}),
    )
    own, alone = json.loads(run("analyse", path, "--years", "--json"))
    assert "'3'" in own["note"] and "fewer than two years" in alone["note"]
    larger, _ = json.loads(run("analyse", path, "--years", "--json", "--sample-size", 200))
    assert own["lro_raw_sampling_share"] / larger["lro_raw_sampling_share"] == approx(10, rel=0.25)


def test_a_contrast_by_id_is_the_second_minus_the_first(run):
    ids = ["grazed-2019", "control-2019"]
    rows = json.loads(run("contrast", GRAZING, "--id", ids[0], "--id", ids[1], "--json"))
    expected = ll.contrast(*map(ll.read(GRAZING).by_id, ids))
    assert [row["contribution"] for row in rows] == approx(list(expected.parts.contribution))


def test_treatments_are_averaged_and_set_against_the_control(run, saved):
    plots = [("fed", 3), ("fed", 5), ("Control", 1)]
    path = saved(
        *((ll.Model([[0.5]], [[f]]), {"treatment": name, "site": str(f)}) for name, f in plots)
    )
    rows = json.loads(
        run("contrast", path, "--by", "treatment", "--measure", "lro_raw_mean", "--json")
    )
    assert [row["contribution"] for row in rows] == approx([0, 0, 0, 6])
    assert rows[0]["a"] == "Control" and "sites differ" in rows[0]["note"]


def test_a_report_keeps_text_as_text(run, saved, tmp_path):
    path = saved(*((herb(stages=["<b>", *"xyz"]), {"model_id": name}) for name in "ab"))
    run("contrast", path, "--html", tmp_path / "page.html")
    page = (tmp_path / "page.html").read_text("utf-8")
    assert "&lt;b&gt;" in page and "data:image/png" in page


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["analyse", LONG, "--measure", "lro_var"], "--measure goes with --drivers"),
        (["analyse", LONG, "--autocorrelation", "0"], "goes with --years"),
        (["analyse", LONG, "--drivers", "--measure", "luck"], "no derivatives of 'luck'"),
        (["analyse", LONG, "--years"], "fewer than two years"),
        (["analyse", GRAZING, "--years", "--sample-size", "5,6"], "2 numbers for 4 stages"),
        (["analyse", GRAZING, "--years", "--autocorrelation", "1"], "below 1"),
        (["analyse", GRAZING, "--drivers", "--plot", "a.png"], "there are 16"),
        (["analyse", LONG, "--seed", "1"], "go with the intervals"),
        (["analyse", LONG, "--sample-size", "9", "--resamples", "3"], "from 40"),
        (["analyse", GRAZING, "--sample-size", "5,6"], "2 numbers for 4 stages"),
        (["analyse", LONG, "--json", "--csv", "-"], "both be printed"),
        (["analyse", LONG, "--years", "--seasons"], "either --years or --seasons"),
        (["analyse", LONG, "--drift", "--seasons"], "--drift needs one matrix"),
        (["analyse", LONG, "--seasons"], "that of model herb has 1"),
        (["contrast", GRAZING], "two models, not 8"),
        (["contrast", LONG], "number of stages is 4 in model herb and 2 in model bird"),
        (["contrast", LONG, "--by", "treatment"], "no column treatment"),
        (["contrast", GRAZING, "--by", "treatment", "--id", "grazed-2019"], "no other treatment"),
        (["contrast", LONG, "--html", LONG], "would be overwritten"),
        (["contrast", LONG, "--html", "a.png", "--plot", "a.png"], "two outputs"),
    ],
)
def test_mistakes_get_a_message(run, arguments, message):
    assert message in run(*arguments, status=1)


def test_a_sample_size_of_none_is_refused():
    with pytest.raises(SystemExit, match="2"):
        main(["analyse", str(GRAZING), "--years", "--sample-size", "0"])


def test_any_questions_combine_in_any_format(run, tmp_path, monkeypatch):
    monkeypatch.setattr("lifeluck.reports.as_html.image", lambda picture: "")
    asked = ["analyse", GRAZING, "--luck", "--years", "--drivers"]
    outputs = ["--json", "--csv", tmp_path / "a.csv", "--html", tmp_path / "a.html"]
    together = json.loads(run(*asked, *outputs))
    table = pd.read_csv(tmp_path / "a.csv")
    lines = set(run(*asked).splitlines())
    for name in ("luck", "years", "drivers"):
        alone = json.loads(run("analyse", GRAZING, f"--{name}", "--json"))
        assert together[name] == alone
        numbers = pd.DataFrame(alone).select_dtypes("number")
        own = table[table.section == name][list(numbers)]
        assert own.to_numpy() == approx(numbers.to_numpy(), nan_ok=True)
        assert set(run("analyse", GRAZING, f"--{name}").splitlines()) < lines
    assert (tmp_path / "a.html").read_text("utf-8").count('class="lead"') == 3


@pytest.mark.parametrize(("count", "options"), [(501, []), (121, ["--sample-size", 20])])
def test_too_many_years_are_refused_before_any_is_computed(run, saved, monkeypatch, count, options):
    monkeypatch.setattr("lifeluck.reports.years.weather", None)
    path = saved(*((ll.Model([[0.5]], [[1]]), {"year": str(year)}) for year in range(count)))
    refusal = run("analyse", path, "--years", *options, status=1)
    assert f"{count} years, over the limit of {count - 1}" in refusal


def test_drift_and_drivers_get_intervals_from_a_sample_size(run, saved):
    """The elasticity of mean lifespan to survival is s / (1 - s), and s has a beta posterior."""
    path = saved((ll.Model([[0.6]], [[0.7]], interval=2), {}))
    options = ["--measure", "lifespan_mean", "--sample-size", 200, "--resamples", 150]
    found = json.loads(run("analyse", path, "--drivers", "--drift", *options, "--json"))
    survival = found["drivers"][0]
    ends = beta(120.5, 80.5).ppf([0.025, 0.975])
    interval = [survival["elasticity_low"], survival["elasticity_high"]]
    assert interval == approx(ends / (1 - ends), rel=0.08)
    (drift,) = found["drift"]
    assert drift["demographic_variance"] == approx(0.6 * 0.4 + 0.7)
    assert drift["demographic_variance_low"] < 0.94 < drift["demographic_variance_high"]
    text = " ".join(run("analyse", path, "--drivers", *options).split())
    assert "stage 1 survival 1.5 {:.3g} to {:.3g}".format(*interval) in text
