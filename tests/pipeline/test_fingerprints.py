"""Fingerprints against the import graph as another tool finds it.

tests/workflow holds them against what running jobs import.
"""

import grimp
import pytest
from support import ROOT

from lifeluck.pipeline.fingerprints import PACKAGE, fingerprint, imported_files


def name_of(file):
    parts = file.relative_to(PACKAGE.parent).with_suffix("").parts
    return ".".join(parts).removesuffix(".__init__")


def test_every_module_covers_all_that_it_imports():
    graph = grimp.build_graph("lifeluck", cache_dir=None)
    for file in PACKAGE.rglob("*.py"):
        covered = {name_of(path) for path in imported_files(file)}
        missed = graph.find_upstream_modules(name_of(file)) - covered
        if not any(name.startswith("lifeluck.plots") for name in covered):  # it does not draw
            drawing = {name for name in missed if name.startswith("lifeluck.plots")}
            missed -= drawing.union(*map(graph.find_upstream_modules, drawing))
        assert missed == set(), file


def test_luck_depends_on_the_clutch_laws_but_not_on_the_drawings():
    files = imported_files(ROOT / "scripts/luck.py")
    assert set(PACKAGE.glob("models/clutch/*.py")) <= files
    assert not any("plots" in file.relative_to(ROOT).parts for file in files)


@pytest.mark.parametrize(
    "text",
    [
        "import lifeluck.models.ipm",
        "import os, lifeluck.models.ipm as ipm",
        "from lifeluck.models import (  # a comment (with brackets)\n    ipm,\n)",
        "def later():\n    if True: from lifeluck.models.ipm import IPM",
        "import lifeluck as ll",
        "from lifeluck import IPM",
    ],
)
def test_every_way_to_import_is_followed(tmp_path, text):
    (tmp_path / "script.py").write_text(text)
    files = imported_files(tmp_path / "script.py")
    assert {PACKAGE / "models/ipm.py", PACKAGE / "models/__init__.py"} <= files


def test_a_fingerprint_follows_the_text_and_not_its_place_or_line_ends(tmp_path):
    found = []
    for folder, text in {"a": b"x = 1\n", "b": b"x = 1\r\n", "c": b"x = 2\n"}.items():
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "script.py").write_bytes(text)
        found.append(fingerprint(tmp_path / folder / "script.py"))
    assert found[0] == found[1] != found[2]
