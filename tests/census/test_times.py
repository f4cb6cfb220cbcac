"""Dates, units and uneven visits give the right censuses and time step."""

import pandas as pd
import pytest
from support.invented_birds import BIRDS, check, objection

from lifeluck.base.notices import COMMAND
from lifeluck.census.fit import fit_any


def spaced(start, **step):
    return BIRDS.assign(
        year=[pd.Timestamp(start) + pd.DateOffset(**step) * (y - 2015) for y in BIRDS["year"]]
    )


@pytest.mark.parametrize("pattern", ["15-Jun-{1}", "{0}-04", "{0}-06-15 09:30", "{0}0615"])
def test_yearly_dates_are_read_as_years_without_a_warning(pattern):
    fit = fit_any(BIRDS.assign(year=[pattern.format(year, year % 100) for year in BIRDS["year"]]))
    check(fit)
    assert not fit.notices


def test_units_and_odd_spacings_give_the_time_step():
    days = BIRDS.assign(year=7 * (BIRDS["year"] - 2015))
    for heading in ("time (days)", "time_days", "Day"):
        check(fit_any(days.rename(columns={"year": heading})), interval=7 / 365.25)
    check(fit_any(days.rename(columns={"year": "jour"}), year="jour"), interval=7 / 365.25)
    assert objection(days.rename(columns={"year": "time"})).code == "step_without_unit"
    assert objection(days.rename(columns={"year": "time (moults)"})).code == "unknown_unit"
    check(fit_any(spaced("2015-01-01", days=410)), interval=410 / 365.25)
    jittered = spaced("2015-01-01", days=410)
    jittered["year"] += pd.to_timedelta(BIRDS.index % 5, "D")
    check(fit_any(jittered), interval=410 / 365.25)


@pytest.mark.parametrize(
    ("dates", "interval", "uneven"),
    [
        ([f"{2015 + k // 2}-{'09' if k % 2 else '05'}-01" for k in range(10)], 0.5, True),
        (
            [pd.Timestamp("2015-03-01") + pd.Timedelta(days=14 * k + k % 2) for k in range(10)],
            0.0386,
            False,
        ),
    ],
)
def test_uneven_visits_are_censuses_once_the_user_gives_their_spacing(dates, interval, uneven):
    records = BIRDS.assign(year=[str(dates[year - 2015]) for year in BIRDS["year"]])
    assert f"--interval {interval}" in objection(records).sentence(COMMAND)
    check(fit := fit_any(records, interval=interval), interval=interval)
    assert ("uneven_steps" in [notice.code for notice in fit.notices]) == uneven
