import pytest

from lifeluck.pipeline import integrity


@pytest.mark.parametrize("place", [0, 2**20 + 5, 3 * 2**20 - 1])
def test_a_changed_byte_is_found_anywhere_in_a_large_result(tmp_path, place):
    results = tmp_path / "results"
    results.mkdir()
    content = bytearray(3 * 2**20)
    for name in ("changed.csv", "whole.csv"):
        (results / name).write_bytes(content)
        integrity.record(results / name)
    content[place] = 1
    (results / "changed.csv").write_bytes(content)
    moved = integrity.set_aside_damaged(results)
    assert moved == {results / "changed.csv": results / "changed.csv.changed"}
    assert (results / "changed.csv.changed").read_bytes() == content
