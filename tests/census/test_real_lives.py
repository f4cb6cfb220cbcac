"""The study real_lives, against the values that were counted from its files."""

import zipfile

import numpy as np
import pandas as pd
import pytest
import scipy
from pytest import approx
from support.cases import CASES, ONE_PROCESS, as_written, tables

import lifeluck as ll
from lifeluck.pages.findings import fill
from lifeluck.papers.cases import case_tables
from lifeluck.papers.catalogue import papers
from lifeluck.papers.real_lives import figures

pytestmark = ONE_PROCESS


def run(**files):
    return as_written(case_tables("observed_lives", CASES["observed_lives"], [], 0, files))


def lro(table, organism):
    return table[(table.outcome == "lro_raw") & (table.organism == organism)]


def test_the_published_records_give_their_known_values():
    found = tables("observed_lives")
    rotifers = lro(found["lives_groups"], "rotifers")
    assert rotifers.lives.tolist() == [71, 64, 71, 66]
    assert rotifers.observed_mean.round(1).tolist() == [27.3, 24.2, 21.6, 14.9]
    assert rotifers.observed_var.tolist() == approx([42.6, 47.3, 106.3, 105.1], abs=0.06)
    duckweed = lro(found["lives_moments"], "duckweed").set_index("basis").round(2)
    assert duckweed.loc["records", ["lives", "mean", "variance"]].tolist() == [1118, 12.63, 5.41]
    assert duckweed.variance[["poisson_clutches", "fixed_clutches"]].tolist() == [16.56, 3.93]
    stopping = lro(found["lives_moments"], "rotifers").set_index("basis").variance
    assert stopping[["observed_clutches", "post_reproductive"]].round().tolist() == [40, 69]
    lags = found["lives_lags"].set_index(["organism", "basis", "lag"]).correlation.sort_index()
    assert lags["duckweed", "records"][:3].round(2).tolist() == [-0.31, -0.11, 0.19]
    patterns = found["lives_patterns"].set_index("organism").pattern
    assert set(patterns["rotifers"]) == {"fading"} and patterns["duckweed"] == "regular"
    lifespans = found["lives_distributions"].query("organism == 'aquilegia'")
    assert lro(found["lives_moments"], "aquilegia").lives.eq(574).all()
    assert lifespans.query("outcome == 'lifespan' and value > 8").expected.sum() == 0
    for figure in papers()["real_lives"].figures[:3]:
        assert fill(figure.finding, found) != figure.finding


def test_the_stage_fate_table_of_aquilegia_is_read_from_r(shared):
    with (
        pytest.warns(ll.RecordsWarning, match="does not fit"),
        pytest.warns(ll.RecordsWarning, match="the fate is not the stage at the next census"),
    ):
        fit = ll.fit(shared / "data/lives/aq.trans.rda", id=["plot", "plant"])
    fates = dict(
        zip(fit.model.stages, 574 * fit.model.U[:, fit.model.stages.index("recruit")], strict=True)
    )
    assert fates == approx({"recruit": 0, "small": 74, "large": 0, "flower": 1})


def test_invented_rotifers_alone_give_their_rows_and_their_figure(tmp_path):
    random, totals = np.random.default_rng(0), []
    with zipfile.ZipFile(tmp_path / "lives.zip", "w") as archive:
        for age, mean in ((3, 3), (9, 2)):
            days = pd.DataFrame(random.poisson(mean, (200, 8)))
            days = days.where(np.arange(8) <= random.integers(8, size=(200, 1)))
            text = days.to_csv(header=False, index=False, na_rep="NaN", lineterminator="\r")
            archive.writestr(f"LifeTables/F1_M{age}_AL.csv", text)
            totals.append(days.sum(axis=1))
    found = run(rotifers=str(tmp_path / "lives.zip"))
    moments = lro(found["lives_moments"], "rotifers").set_index("basis")
    assert moments.variance["records"] == approx(pd.concat(totals).var())
    assert moments.low["records"] < moments.variance["groups"] < moments.high["records"]
    assert moments.variance["poisson_clutches"] - moments.variance["fixed_clutches"] == approx(
        pd.concat(totals).mean()
    )
    explained = lro(found["lives_explained"], "rotifers").iloc[0]
    assert explained.p == approx(scipy.stats.f_oneway(*totals).pvalue)
    assert explained.share == approx(
        1 - np.mean([t.var() for t in totals]) / pd.concat(totals).var()
    )
    assert found["lives_tests"].set_index("within").p["fate mother_age"] > 0.05
    panel = figures.rotifers(found).axes[2]
    assert sorted(line.get_xdata()[0] for line in panel.lines) == approx(sorted(moments.variance))
    assert all(f"{label.xy[0]:.1f}" == label.get_text() for label in panel.texts)


@pytest.mark.parametrize("organism", ["rotifers", "duckweed", "aquilegia", "mice"])
def test_another_file_is_refused_by_name(organism, tmp_path):
    path = tmp_path / "other.csv"
    path.write_text("a,b\n1,2\n")
    with pytest.raises(ll.InputError, match=r"other\.csv has no table|files\.mice is unknown"):
        run(**{organism: str(path)})
