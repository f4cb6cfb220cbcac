import numpy as np
import pytest
from support import drawn

from lifeluck.plots import cloud, style
from lifeluck.plots.cloud import Span


@pytest.fixture
def axis():
    return style.panels(1, 1, 2)[1][0, 0]


def test_a_span_leaves_out_far_values_and_keeps_near_ones():
    span = Span.of([1e-20, 0, -1, np.nan, *np.geomspace(1, 100, 200), 1e20])
    assert 0.5 < span.low < 1
    assert 100 < span.high < 200


@pytest.mark.parametrize("values", [[], [np.nan], [5], [5, 5 + 1e-12]])
@pytest.mark.parametrize("log", [True, False])
def test_a_span_always_has_width(values, log):
    span = Span.of(values, log=log)
    assert span.high > span.low + 0.5


def test_points_off_scale_are_counted_and_point_the_way(axis):
    span = Span(1, 10, log=True)
    assert cloud.dots(axis, [2, 0, 50, 3, np.nan], [3, 4, 5, 99, 1], span, span) == 3
    found = {line.get_marker(): line.get_xydata().tolist() for line in axis.lines}
    assert found == {"o": [[2, 3]], "<": [[1, 4]], ">": [[10, 5]], "^": [[3, 10]]}


def test_many_points_off_scale_share_a_few_arrowheads(axis):
    span = Span(0, 1, log=False)
    assert cloud.dots(axis, np.linspace(0, 1, 500), np.full(500, -3), span, span) == 500
    assert len(drawn.points(axis)) == cloud.MOST_ARROWHEADS + 1


def test_a_large_cloud_is_stored_as_pixels(axis):
    span, values = Span(0, 1, log=False), np.linspace(0, 1, 130_000)
    cloud.dots(axis, values, values, span, span)
    cloud.dots(axis, values[:99], values[:99], span, span)
    assert [line.get_rasterized() for line in axis.lines] == [True, False]


def test_a_running_median_ignores_extremes(axis):
    x = np.arange(45.0)
    cloud.running_median(axis, x, np.where(x == 44, 1e9, 2 * x))
    drawn.same_rows(drawn.curves(axis)["Running median"], [[7, 14], [22, 44], [37, 74]])


@pytest.mark.parametrize("limits", [(1e-17, 1e4), (2e-5, 3e7), (0.2, 40), (0.7, 1.4)])
def test_log_ticks_are_few_and_never_skip_one(axis, limits):
    style.log_scale(axis, "x")
    axis.set_xlim(limits)
    assert 3 <= len(axis.get_xticks()) <= 7
    assert np.isclose(axis.get_xticks(), 1).any()
