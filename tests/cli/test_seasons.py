"""`analyse --seasons`, and `--years` on models that look like seasons."""

import json

import pytest
from pytest import approx

import lifeluck as ll

SUMMER = ll.Model([[0, 0], [0.6, 0.9]], [[0, 2], [0, 0]])
WINTER = ll.Model([[0, 0], [0.3, 0.6]], [[0, 0], [0, 0]])


def named(*names):
    return [(ll.Model([[0.5]], [[place]]), {"model_id": x}) for place, x in enumerate(names)]


def test_a_summer_and_a_winter(run, saved):
    """Three in ten live to their first summer, and then meet a geometric number of summers."""
    path = saved((SUMMER, {"model_id": "summer"}), (WINTER, {"model_id": "winter"}))
    summers, squared = 0.3 / (1 - 0.54), 0.3 * (1 + 0.54) / (1 - 0.54) ** 2
    variance = 2 * summers + 4 * (squared - summers**2)
    (row,) = json.loads(run("analyse", path, "--seasons", "--json"))
    found = [row[name] for name in ("lambda_annual", "lro_raw_mean", "lro_raw_var")]
    assert found == approx([1.14, 2 * summers, variance])
    assert row["lro_var_environment"] == approx(0) and "notices" not in row
    text = " ".join(run("analyse", path, "--seasons").split())
    assert f"lives {(1 + 1.9 * summers) / 2:.3g} years and has {2 * summers:.3g} offspring" in text
    assert "winter Each season counts as 0.5 years. The growth rate is λ = 1.14 a year" in text
    assert f"the number of offspring: {1 - 2 * summers / variance:.1%}" in text
    assert f"Fecundity luck 0.0% {2 * summers / variance:.1%}" in text
    options = ["--sample-size", 10**6, "--resamples", 40, "--json"]
    found = json.loads(run("analyse", path, "--seasons", *options))["intervals"]
    (ends,) = [[row["low"], row["high"]] for row in found if row["measure"] == "lro_raw_var"]
    assert ends[0] < variance < ends[1] and ends == approx([variance] * 2, rel=0.02)


def test_seasons_in_alphabetical_order_are_put_in_that_of_the_calendar(run, saved):
    path = saved(*named("autumn", "spring", "summer", "winter"))
    (row,) = json.loads(run("analyse", path, "--seasons", "--json"))
    assert row["model_id"] == "autumn; winter; spring; summer"
    assert [notice["code"] for notice in row["notices"]] == ["reordered"]
    (row,) = json.loads(run("analyse", saved(*named("wet", "cool", "dry")), "--seasons", "--json"))
    assert row["model_id"] == "wet; cool; dry"


def test_each_year_of_seasons_has_its_row(run, saved):
    path = saved(*named("Summer 2019", "Winter 2019", "Summer 2020", "Winter 2020", "Summer 2021"))
    first, second, third = json.loads(run("analyse", path, "--seasons", "--json"))
    assert [first["lambda_annual"], second["lambda_annual"]] == approx([0.5 * 1.5, 2.5 * 3.5])
    assert "has 1" in third["note"]
    means = first["lro_raw_mean"], second["lro_raw_mean"]
    assert "has {:.3g} to {:.3g} offspring".format(*means) in run("analyse", path, "--seasons")
    path = saved(*named("Autumn 2019", "Spring 2020"))
    assert "2019 to 2020: autumn then spring" in run("analyse", path, "--seasons")


@pytest.mark.parametrize(
    "names",
    [
        ("summer", "winter"),
        ("Jan", "Feb", "Mar"),
        ("wet season", "dry_season"),
        ("fall_2019", "spring_2019"),
    ],
)
def test_seasons_are_not_taken_for_years_or_for_whole_lives(run, saved, names):
    assert "give --seasons" in run("analyse", saved(*named(*names)), "--years", status=1)
    assert "seems to be one season" in run("analyse", saved(*named(*names)))


@pytest.mark.parametrize(
    "names", [("wet", "dry"), ("May 2019", "June 2020"), ("spring1", "spring2")]
)
def test_years_that_are_named_otherwise_are_combined(run, saved, names):
    assert "2 years" in run("analyse", saved(*named(*names)), "--years")
