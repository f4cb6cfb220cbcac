"""Every number and sentence of the fit's section, where a time step is two years.

Half of the individuals survive each step, and a clutch is 12 with chance 1/4, or else 0. So the
number of steps is geometric, with mean 2 and variance 2, and a clutch has mean 3 and variance 27.
"""

import io
import json
import re

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from pytest import approx

import lifeluck as ll
from lifeluck.cli import main
from lifeluck.reports.as_data import as_json, as_table
from lifeluck.reports.as_figure import sheet_of
from lifeluck.reports.as_html import as_html
from lifeluck.reports.as_text import as_text
from lifeluck.reports.fit import fit_section, fitted_drift_section
from lifeluck.reports.fit_results import FitResults
from lifeluck.reports.formatting import written
from lifeluck.reports.section import Picture, Report

pytestmark = pytest.mark.filterwarnings("ignore::lifeluck.RecordsWarning")
STEPS = np.repeat([1, 2, 3, 4, 5, 6, 8], [32, 16, 8, 4, 2, 1, 1])  # 128 steps, and 64 deaths
RECORDS = pd.DataFrame(
    [(life, 2000 + 2 * step, "adult") for life, last in enumerate(STEPS) for step in range(last)],
    columns=["id", "year", "stage"],
).assign(offspring=np.random.default_rng(1).permutation([12] * 32 + [0] * 96))
LRO = RECORDS.groupby("id").offspring.sum()


def section_of(fit, **options):
    return fit_section([FitResults.of(fit, **options)])


def cells(section):
    """The cells of each row of the text's tables, by the first."""
    lines = as_text(Report("", [section])).splitlines()
    rows = [re.split(r"\s{2,}", line.strip()) for line in lines if line.startswith("  ")]
    found = {}
    for label, *others in rows:
        found.setdefault(label, []).append(others)
    return found


@pytest.fixture(scope="module")
def fit():
    return ll.fit(RECORDS, complete=True)


@pytest.fixture(scope="module")
def section(fit):
    return section_of(fit, resamples=39, seed=5)


def test_the_finding(fit, section):
    none = sorted(ll.distribution(model).pmf[0] for model in fit.draws(39, seed=5))
    assert written(section.finding) == (
        f"The chance that a newborn leaves no offspring is 60.0% (95% interval {none[0]:.1%} to "
        f"{none[-1]:.1%}). The mean number of offspring in a life is 6, and the mean lifespan in "
        "years is 4. Fecundity luck makes 75.0% of the variance in lifetime offspring (raw LRO). "
        "The records show no lasting differences in fecundity, but these could still explain up "
        f"to {fit.beyond_luck(5).high:.1%} of that variance."
    )


def test_the_estimates(section):
    shown = {label: rows[0][0] for label, rows in cells(section).items()}
    expected = {
        "Mean lifespan (years)": "4",
        "Lifespan variance (years²)": "8",
        "Lifespan skewness": "2.12",  # (1 + s) / √s
        "Mean raw LRO (offspring)": "6",
        "Raw LRO variance (offspring²)": "72",  # 2 × 27 + 2 × 3²
        "Raw LRO skewness": "1.59",  # (2 × 162 + 3 × 2 × 3 × 27 + 6 × 3³) / 72^1.5
        "Weighted LRO variance (offspring²)": "13",  # with each offspring kept with chance 0.4
        "Growth rate λ (per time step)": "3.5",
        "Chance of no offspring": "60.0%",  # the sum of (3/8)^k
        "Birth-state luck": "0.0%",
        "Survival luck": "25.0%",
        "Growth luck": "0.0%",
        "Fecundity luck": "75.0%",
        "rows read": "128",
    }
    assert {label: shown[label] for label in expected} == expected
    assert cells(section)["adult"] == [["128", "0.5", "128", "3", "27", "64", "1"]]
    text = " ".join(as_text(Report("", [section])).split())
    assert "1 stage and a time step of 2 years. It is fitted to 64 individuals." in text


def test_observed_lives_are_in_years_beside_the_expected(fit, section):
    shown, years = cells(section), pd.Series(2 * STEPS)
    for label, observed, expected in [
        ("Mean lifespan (years)", years.mean(), "4"),
        ("Lifespan variance (years²)", years.var(), "8"),
        ("Mean raw LRO (offspring)", LRO.mean(), "6"),
        ("Raw LRO variance (offspring²)", LRO.var(), "72"),
    ]:
        assert shown[label][1] == [f"{observed:.3g}", expected, "64", "0"]
    lifespans = fit.lives.query("outcome == 'lifespan'").set_index("value")
    assert lifespans.expected[[2, 4, 6]].tolist() == approx([1 / 2, 1 / 4, 1 / 8])
    assert lifespans.observed[[2, 14, 16]].tolist() == [1 / 2, 0, 1 / 64]
    axis = Figure().subplots()
    [block for block in section.blocks if isinstance(block, Picture)][2].draw(axis)
    assert axis.get_xlabel() == "Lifespan (years)"
    assert axis.lines[0].get_xydata()[:2] == approx(np.array([[2, 1 / 2], [4, 1 / 4]]))


class Guess(ll.Fit):
    """An estimator with nothing but a model and draws, whose survival runs from 0.2 to 0.8."""

    def __init__(self):
        super().__init__(self.with_survival(0.5))

    def with_survival(self, survival):
        return ll.Model([[survival]], [[3]], interval=2)

    def draws(self, n, seed=0):
        return map(self.with_survival, np.linspace(0.2, 0.8, n))


def test_a_model_and_draws_are_enough_for_intervals_and_a_report():
    section = section_of(Guess(), resamples=39)  # The ends are then the least and the greatest.
    shown = cells(section)
    assert shown["Mean lifespan (years)"] == [["4", "2.5 to 10"]]
    assert shown["Lifespan variance (years²)"] == [["8", "1.25 to 80"]]
    assert shown["Survival luck"] == [["75.0%", "42.9% to 92.3%"]]  # 3s / (1 + 2s)
    assert written(section.finding).endswith(
        "Survival luck makes 75.0% of the variance in lifetime offspring (raw LRO)."
    )
    report = Report("A guess", [section])
    [axis] = sheet_of(report)().axes
    widths = {bars.get_label(): bars[0].get_width() for bars in axis.containers}
    assert [widths["Survival luck"], widths["Fecundity luck"]] == approx([75, 25])
    assert "2.5 to 10" in as_html(report)
    rows = as_table(report).set_index("measure").loc["lifespan_mean", ["estimate", "low", "high"]]
    assert rows.tolist() == approx([4, 2.5, 10])
    [survival] = [x for x in json.loads(as_json(report))["share_intervals"] if x["low"] > 0.4]
    assert survival == approx({"kind": "survival", "estimate": 0.75, "low": 3 / 7, "high": 12 / 13})


def test_without_offspring_only_lifespan_is_reported():
    guess = Guess()
    guess.has_offspring = False
    section = section_of(guess, resamples=39)
    assert written(section.finding) == (
        "The mean lifespan in years is 4 (95% interval 2.5 to 10). "
        "Survival luck makes 100.0% of the variance in lifespan."
    )
    assert "LRO" not in as_text(Report("", [section]))
    assert guess.intervals(5).measure.str.startswith("lifespan").all()


def test_the_command_keeps_its_released_keys_and_writes_a_table(tmp_path, capsys):
    RECORDS.to_csv(path := tmp_path / "lives.csv", index=False)
    options = ["--complete", "--resamples", "20", "--json", "--csv", str(tmp_path / "out.csv")]
    assert main(["fit", str(path), *options]) == 0
    found = json.loads(capsys.readouterr().out)
    released = "model_id individuals stages interval U F rates intervals shares beyond_luck"
    assert {*released.split(), "moments", "counts", "notes", "warnings"} <= found.keys()
    assert (found["interval"], found["U"], found["F"]) == (2, [[0.5]], [[3]])
    assert found["shares"] == approx({"birth": 0, "survival": 0.25, "growth": 0, "fecundity": 0.75})
    assert found["p_no_offspring"]["estimate"] == approx(0.6)
    rows = pd.read_csv(io.StringIO((tmp_path / "out.csv").read_text("utf-8-sig")))
    assert set(rows.model_id) == {"lives"}
    values = rows.fillna({"level": ""}).set_index(["part", "level", "measure"]).estimate.to_dict()
    assert values["intervals", "", "lro_raw_var"] == approx(72)
    assert values["share_intervals", "fecundity", "share of lro_raw_var"] == approx(0.75)
    assert values["rates", "adult", "offspring_var"] == approx(27)
    assert values["moments", "lifespan", "expected_var"] == approx(8)
    assert values["beyond_luck", "", "p"] == approx(found["beyond_luck"]["p"])


def test_the_test_is_shown_with_its_lags(fit, section):
    test, shown = fit.beyond_luck(5), cells(section)
    residual = RECORDS.offspring - 3
    later = residual.groupby(RECORDS.id).shift(-1)
    assert shown["1"][0][2] == "64" and shown["2"][0][2] == "32"  # the pairs at each lag
    assert fit.beyond_luck(allow_for=()).by_lag.correlation[0] == approx(
        residual.corr(later), abs=0.03
    )
    first = test.by_lag.iloc[0]
    assert shown["1"][0][:2] == [f"{first.correlation:.3g}", f"{first.low:.3g} to {first.high:.3g}"]
    assert test.verdict == (
        f"Luck alone could give these records (p = {test.p:.2g}), which does not show that "
        f"individuals are alike. Lasting differences may explain {test.trait_share:.1%} of the "
        f"variance in raw LRO (95% interval {test.low:.1%} to {test.high:.1%}). The smallest share "
        f"that such records would usually reveal is {test.detectable_share:.1%}. The effects of "
        "year and age are allowed for."
    )


def test_the_methods_say_what_was_done(section):
    methods = section.data["methods"]
    for fact in (
        "128 records of 64 individuals, with a time step of 2 years",
        "kept the frequencies that were observed",
        "95% of 39 draws (seed 5)",
        "(allowing for: state, year, age), and compared that with 999 permutations",
    ):
        assert fact in methods
    cited = re.findall(r"([A-Z]\w+)(?: et al\.| & \w+)? \(?(\d{4})\)", methods)
    listed = [re.match(r"(\w+),.*\((\d{4})\)", x).groups() for x in section.data["references"]]
    assert sorted(cited) == listed and len(listed) == 4
    other = ll.fit(RECORDS, complete=True, clutch="poisson", recruitment=0.25)
    section = section_of(other, resamples=5, years=True)
    assert "number of recruits in a life is 1.5," in written(section.finding)
    methods = section.data["methods"]
    for fact in ("a Poisson law", "chance of 0.25 (which we set)", "each of 8 years separately"):
        assert fact in methods


def test_groups_differ_by_what_their_own_draws_allow():
    """The sites have the same lives, but clutches of 12 and of 6."""
    half = RECORDS.assign(id=RECORDS.id + 100, offspring=RECORDS.offspring // 2, site="dry")
    groups = ll.fit(pd.concat([RECORDS.assign(site="wet"), half]), complete=True).by("site")
    found = [FitResults.of(fit, resamples=300) for fit in groups.values()]
    section = fit_section(found, "site")
    assert written(section.finding).startswith(
        "The variance in lifetime offspring (raw LRO) is 18 for site dry and 72 for site wet. "
        "The difference is -54 (95% interval -"
    )
    assert written(section.finding).endswith("so the records show that they differ.")
    assert [cell.split()[0] for cell in cells(section)["Mean raw LRO (offspring)"][0]] == ["6", "3"]
    lifespan = section.data[1]["differences"].set_index("measure").loc["lifespan_mean"]
    own = found[0].interval(["lifespan_mean"]).iloc[0]
    assert (lifespan.minus, lifespan.estimate) == ("wet", 0)
    assert lifespan.high - lifespan.low == approx(2**0.5 * (own.high - own.low), rel=0.2)


def test_alarms_and_drift_reach_the_reader(tmp_path, capsys):
    RECORDS.to_csv(path := tmp_path / "lives.csv", index=False)
    assert main(["fit", str(path), "--complete", "--resamples", "20", "--json", "--drift"]) == 0
    [drift] = json.loads(capsys.readouterr().out)["drift"]
    assert drift["demographic_variance"] == approx(27 + 0.25)
    assert drift["demographic_variance_low"] < 27.25 < drift["demographic_variance_high"]
    eggs = ll.fit(RECORDS.eval("offspring = 100 * offspring"), complete=True)
    assert section_of(eggs, resamples=2).notices[0].code == "explosive_growth"


def test_drift_does_not_repeat_the_warnings_of_the_fit():
    few = ll.fit(RECORDS.assign(stage=np.where(RECORDS.id < 60, "a", "b")), complete=True)
    found = [FitResults.of(few, resamples=5)]
    text = as_text(Report("", [fit_section(found), fitted_drift_section(found)]))
    assert [text.count(written(notice)[:40]) for notice in few.notices[:1]] == [1]
