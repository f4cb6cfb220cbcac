"""Which columns docs/results.md explains."""

import re
from fnmatch import fnmatchcase

from support import ROOT

SHARED_BY_ALL = "Columns that tables share"


def _expanded(pattern):
    if not (choice := re.search(r"{(.*?)}", pattern)):
        return [pattern]
    before, after = pattern[: choice.start()], pattern[choice.end() :]
    return [name for part in choice[1].split(",") for name in _expanded(before + part + after)]


def _documented():
    """The patterns in the first cells of each section's rows, by the tables in its heading."""
    text = (ROOT / "docs/results.md").read_text("utf-8")
    sections = re.split(r"^#+ (.*)$", text, flags=re.M)[1:]
    found = {}
    for heading, body in zip(sections[::2], sections[1::2], strict=True):
        patterns = re.findall("`(.*?)`", " ".join(re.findall(r"^\|(.*?)\|", body, re.M)))
        for name in re.sub(r"\.csv|\\|\w+/", "", heading).split(", "):
            found.setdefault(name, []).extend(c for p in patterns for c in _expanded(p))
    return found


def undocumented(tables):
    """The table and name of each column that its section does not explain."""
    sections, missing = _documented(), []
    for name, table in tables.items():
        heading = (
            name if name in sections else next((h for h in sections if fnmatchcase(name, h)), "")
        )
        patterns = sections.get(heading, []) + sections[SHARED_BY_ALL]
        missing += [(name, c) for c in table if not any(fnmatchcase(c, p) for p in patterns)]
    return missing
