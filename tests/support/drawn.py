"""Read back the data that an axis draws, so that a test can compare it with its table."""

import numpy as np
from matplotlib.collections import LineCollection, PathCollection


def title(axis):
    return axis.get_title("left") or axis.get_title()


def panel(figure, letter):
    """The axis whose title starts with "(A)", say."""
    (found,) = (a for a in figure.axes if title(a).startswith(f"({letter})"))
    return found


def curves(axis):
    """The (n, 2) vertices of each line in data coordinates, by its label."""
    return {
        line.get_label(): line.get_xydata()
        for line in axis.lines
        if line.get_linestyle() != "None" and line.get_transform() == axis.transData
    }


def points(axis, label=None):
    """The (n, 2) places of all markers that no line joins, or of those with one label."""
    found = [(line, line.get_xydata()) for line in axis.lines if line.get_linestyle() == "None"]
    found += [(c, c.get_offsets()) for c in axis.collections if isinstance(c, PathCollection)]
    chosen = [np.asarray(xy) for artist, xy in found if label in (None, artist.get_label())]
    return np.concatenate([np.empty((0, 2)), *chosen])


def segments(axis):
    """The (n, 2, 2) ends of the lines of hlines, vlines and errorbar."""
    found = (c.get_segments() for c in axis.collections if isinstance(c, LineCollection))
    return np.array([segment for some in found for segment in some])


def bars(axis):
    """The (n, 4) left, bottom, width and height of the bars of bar, barh and hist."""
    found = [bar for group in axis.containers for bar in getattr(group, "patches", ())]
    return np.array([bar.get_bbox().bounds for bar in found])


def cells(axis):
    """A heat map's slices, as (value, whether coloured), by their row's and column's labels."""
    shading = axis.collections[0].get_array()
    found = {}
    for text in sorted(axis.texts, key=lambda text: text.get_position()):
        x, y = text.get_position()
        if y > len(shading):
            continue  # a note below the table
        value = float(text.get_text().strip("()").replace("−", "-"))
        coloured = not text.get_text().startswith("(")
        assert abs(shading[int(y), int(x)] - (value if coloured else 0)) < 0.006
        place = _nearest_label(axis.yaxis, y), _nearest_label(axis.xaxis, x)
        found.setdefault(place, []).append((value, coloured))
    return found


def _nearest_label(axis, place):
    label = axis.get_ticklabels()[np.argmin(abs(axis.get_ticklocs() - place))]
    return label.get_text().replace("\n", " ")


def texts(axis):
    return [text.get_text() for text in axis.texts]


def same_rows(drawn, expected):
    """Assert that two (n, k) arrays hold the same rows, in any order."""
    drawn, expected = (np.asarray(rows, float) for rows in (drawn, expected))
    assert len(expected)
    np.testing.assert_allclose(drawn[np.lexsort(drawn.T)], expected[np.lexsort(expected.T)])
