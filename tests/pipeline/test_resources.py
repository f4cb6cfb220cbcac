"""What a job asks a cluster for follows the size of what it reads."""

from pathlib import Path

import pytest

from lifeluck.pipeline.resources import batch_needs, needs


@pytest.mark.parametrize(
    ("file", "megabytes", "minutes"),
    [
        ("results/luck.csv", 600, 6),
        ("results/kept.zip", 700, 6),
        ("results/fig1.pdf", 500, 5),
        ("mine.csv", 1100, 10),
    ],
)
def test_ten_megabytes_of_input(tmp_path, monkeypatch, file, megabytes, minutes):
    monkeypatch.chdir(tmp_path)
    Path("results").mkdir()
    Path(file).write_bytes(bytes(10**7))
    asked = needs(500)
    assert [asked[name](None, [file], 1) for name in ("mem_mb", "runtime")] == [megabytes, minutes]
    assert asked["mem_mb"](None, [file], 3) == 4 * megabytes
    assert batch_needs(1000, 5)["mem_mb"](None, [file], 1) == 650
