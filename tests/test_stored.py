"""What users stored with a release opens whole."""

import json
import zipfile

import pytest
from support import ROOT

import lifeluck as ll

COLLECTION = ROOT / "tests/stored/collection_2.zip"


def test_a_saved_collection_of_version_2():
    with zipfile.ZipFile(COLLECTION) as archive:
        assert json.loads(archive.read("lifeluck.json"))["format_version"] == 2
    first, second = ll.read(COLLECTION)
    assert (first.U.tolist(), first.F.tolist()) == ([[0.2, 0], [0.4, 0.8]], [[0, 1.5], [0, 0]])
    assert (first.id, first.interval, first.census, first.note) == ("007", 2, "post", "invented")
    assert (first.stages, first.sizes.tolist()) == (("young", "adult"), [1.5, 4])
    assert (first.metadata["species"], first.metadata["site"]) == ("Poa α", "=north")
    assert first.birth.tolist() == [1, 0]
    assert first.clutch.probability.tolist() == [0, 0.5]
    assert first.clutch.law == ll.NegativeBinomial(0.5)
    # Two clutches on average, each with variance 0.61, and their number has variance 2.
    assert ll.partition(second).variance["total"] == pytest.approx(2 * 0.61 + 2 * 1.3**2)
