"""Luck by stage, and from breeding or not."""

import numpy as np
import pytest
from pytest import approx
from support.models import herb

import lifeluck as ll

BIRD = ll.Model([[0, 0], [0.4, 0.75]], [[0, 2], [0, 0]], interval=2, stages=["young", "adult"])
WEATHER = ll.Environments.equally_likely([herb(), herb().replace(U=0.8 * herb().U)])


def test_two_stages_in_closed_form():
    """An adult lives 4 steps with variance 12, and 40% of the young become one."""
    lro = ll.partition(BIRD).by_stage()
    assert lro.variance["survival"] == approx([0.4 * 0.6 * 8**2, 0.4 * 12 * 2**2])
    assert lro.variance["fecundity"] == approx([0, 0.4 * 8])
    lifespan = ll.partition(BIRD, "lifespan").by_stage().to_frame().query("kind == 'survival'")
    assert lifespan.stage.tolist() == ["young", "adult"]
    assert lifespan.variance.tolist() == approx([0.4 * 0.6 * 8**2, 0.4 * 12 * 2**2])


@pytest.mark.parametrize("life", [herb(census="post"), WEATHER, ll.Traits([WEATHER] * 2, [1, 3])])
def test_the_stages_add_up_and_the_breeders_match_the_exact_distribution(life):
    parts = ll.partition(life)
    for measure in ("variance", "mu3", "skewness"):
        for kind, luck in getattr(parts.by_stage(), measure).items():
            assert luck.sum() == approx(getattr(parts, measure)[kind])
    chances = ll.distribution(life, tail=1e-13).pmf[1:]
    counts = np.arange(1, len(chances) + 1)
    among = chances @ (counts - chances @ counts / chances.sum()) ** 2
    split = parts.by_breeding()
    assert split["among_breeders"] == approx(among)
    assert sum(split.values()) == approx(parts.variance["total"])


def test_lifespan_has_no_split_by_breeding():
    with pytest.raises(ll.InputError, match='not "lifespan"'):
        ll.partition(BIRD, "lifespan").by_breeding()
