"""The dippers and shearwaters of the study real_lives."""

import numpy as np
import pandas as pd
from pytest import approx
from support.cases import CASES, ONE_PROCESS, as_written, tables

from lifeluck.pages.findings import fill
from lifeluck.papers.cases import case_tables
from lifeluck.papers.catalogue import papers
from lifeluck.papers.real_lives import missed_figures

pytestmark = ONE_PROCESS


def variances(found, organism):
    rows = found["missed_luck"].query("measure == 'lifespan_var' and organism == @organism")
    return rows.set_index("basis")


def test_the_published_histories_give_their_known_values():
    found = tables("missed_animals")
    shearwaters = variances(found, "shearwaters")
    assert shearwaters["estimate"][["recapture", "always_seen"]].round(1).tolist() == [27.8, 10.1]
    assert shearwaters.loc["published", "estimate"] == approx(27.8, rel=0.02)
    assert variances(found, "dippers").loc["recapture", "estimate"] == approx(
        0.5602 / 0.4398**2, abs=0.002
    )
    [figure] = [x for x in papers()["real_lives"].figures if x.name == "shearwaters"]
    assert "gives 10.1, and so misses 64%" in fill(figure.finding, found)
    points = missed_figures.shearwaters(found).axes[1].lines
    assert [round(point.get_xdata()[0]) for point in points] == [10, 28, 28]


def test_nothing_is_missed_where_all_are_seen(tmp_path):
    random = np.random.default_rng(0)
    first, spans = random.integers(6, size=300), random.geometric(0.4, 300)
    alive = (np.arange(7) >= first[:, None]) & (np.arange(7) < (first + spans)[:, None])
    path = tmp_path / "all.csv"
    pd.DataFrame(1 * alive).to_csv(path, header=False, index=False)
    parameters = tmp_path / "few_draws.yaml"
    parameters.write_text(CASES["missed_animals"].read_text().replace("draws: 1000", "draws: 20"))
    found = as_written(case_tables("missed_animals", parameters, [], 0, {"dippers": str(path)}))
    survival = (alive[:, :-1] & alive[:, 1:]).sum() / alive[:, :-1].sum()
    rows = variances(found, "dippers")
    assert rows["estimate"].tolist() == approx([survival / (1 - survival) ** 2] * 2)
    assert rows.loc["always_seen", "share_missed"] == approx(0, abs=1e-6)
    curve = missed_figures.dippers(found).axes[0].lines[0]
    assert curve.get_ydata()[:3] == approx(survival ** np.arange(3))
