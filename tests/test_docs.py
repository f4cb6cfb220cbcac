"""The manual's examples, and those of the released manual, run as a user would run them."""

import re
import shutil
import sys

import pytest
from support import EXAMPLES, ROOT
from support.workflows import ENVIRONMENT, configure, execute

STORED = ROOT / "tests/stored"
PAGES = [
    page
    for page in sorted((ROOT / "docs").rglob("*.md"))
    if re.search(r"The\s+tests\s+run", page.read_text("utf-8"))
]


def follow(page, folder, examples):
    """Run each block in turn. Returns each text block with what the command before it printed."""
    shutil.copytree(examples, configure(folder) / "examples")
    shipped, code, output, shown = (folder / "config.yaml").read_text(), "", "", []
    blocks = re.findall(r"(?ms)^```(\w+)\n(.*?)^```", page.read_text("utf-8"))
    path = f"{sys.prefix}/bin:{ENVIRONMENT['PATH']}"
    for language, block in blocks:
        if language == "sh":
            output = execute(folder, ["sh", "-ec", block], env=ENVIRONMENT | {"PATH": path})
        elif language == "yaml":
            (folder / "config.yaml").write_text(shipped + block)
        elif language == "python":
            code += block
        elif language == "text":
            shown.append((block, output))
    assert blocks and "Warning" not in execute(folder, [sys.executable, "-c", code])
    return shown


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_the_manual(tmp_path, page):
    for block, output in follow(page, tmp_path, EXAMPLES):
        assert block in output


# The verdict on lasting differences allows for year and age, which the released one did not.
CORRECTED = {"records": {"3.0", "1.2", "6.4", "1.9"}}
RELEASED_PAGES = sorted(STORED.glob("release_*/*.md"))


@pytest.mark.slow
@pytest.mark.parametrize("page", RELEASED_PAGES, ids=lambda page: f"{page.parent.name}-{page.stem}")
def test_the_released_manuals(tmp_path, page):
    """Printed words may change, but not the numbers."""
    for block, output in follow(page, tmp_path, page.parent / "examples"):
        released = set(re.findall(r"\d+\.\d+", block)) - CORRECTED.get(page.stem, set())
        assert released <= set(re.findall(r"\d+\.\d+", output))
