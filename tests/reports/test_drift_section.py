"""Every number of the drift section, on a bird whose time step is two years."""

import json

import pytest
from pytest import approx

import lifeluck as ll
from lifeluck.reports.as_data import as_json
from lifeluck.reports.as_text import as_text
from lifeluck.reports.drift import drift_section
from lifeluck.reports.section import Report
from lifeluck.reports.uncertainty import Uncertainty

# λ = 1.25, w = (1/2, 1/2), v = (4/7, 10/7), and a generation is 3.5 steps. The variance of a
# contribution is 100/49 / 4 in the young, and 100/49 * 3/16 + 16/49 * 5/4 in adults.
# The young die out with chance 1/2 + q/2, where adults do with q.
BIRD = ll.Model(
    [[0, 0], [0.5, 0.75]],
    [[0, 1.25], [0, 0]],
    interval=2,
    stages=["young", "adult"],
    metadata={"model_id": "bird"},
)


def text_of(*arguments, **options):
    return " ".join(as_text(Report("", [drift_section(*arguments, **options)])).split())


def test_one_model():
    w_young, w_adult = 0.5, 0.5
    young, adult, eggs = w_young * 25 / 49, w_adult * 18.75 / 49, w_adult * 20 / 49
    variance = young + adult + eggs
    ne = 1.25**2 / variance / 3.5
    q = ll.extinction(BIRD, 2000).by_stage
    text = text_of([BIRD])
    assert f"Ne is {2 * ne:.3g} times the number of adults, and {ne:.3g} times that of all" in text
    assert f"{q[0]:.1%} of newborns' lineages die out" in text
    assert f"Demographic variance (per time step) {variance:.3g}" in text
    assert (
        f"young 0% {young / variance:.1%} 0% {young / variance:.1%}".replace(" 0%", " 0.0%") in text
    )
    assert f"adult {eggs / variance:.1%} {adult / variance:.1%} 0.0%" in text
    founders = next(count for count in range(99) if q[1] ** count <= 0.05)
    assert f"adult {q[1]:.1%} {founders} " in text
    assert "leaves out weather, density dependence and the need to find a mate" in text
    (row,) = json.loads(as_json(Report("", [drift_section([BIRD])])))
    assert [row["generation_time"], row["ne_over_n"]] == approx([7, ne])


def test_intervals_come_from_the_draws():
    draws = [BIRD.replace(F=BIRD.F * k / 20) for k in range(5, 44)]
    ends = sorted(ll.drift(draw).ne_over_adults for draw in draws)
    text = text_of([BIRD], Uncertainty(lambda _: draws))
    assert f"Ne/adults {ll.drift(BIRD).ne_over_adults:.3g} {ends[0]:.3g} to {ends[-1]:.3g}" in text
    assert f"Ne/adults {ends[19]:.3g} " in text_of(
        [BIRD], Uncertainty(lambda _: draws, by_median=True)
    )


def test_a_shrinking_population_and_one_without_an_answer():
    assert "certain to die out" in text_of([BIRD.replace(F=BIRD.F / 5)])
    barren = BIRD.replace(F=0 * BIRD.F, metadata={"model_id": "barren"})
    with pytest.raises(ll.InputError, match="model barren: nobody breeds"):
        drift_section([barren])
    for models in ([barren, BIRD], [barren, *[BIRD] * 4]):
        assert "model barren: nobody breeds" in text_of(models)
