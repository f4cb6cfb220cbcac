"""Each result's place and caption in Snakemake's report, from the papers' declarations."""

import atexit
import re
import shutil
import sys
import tempfile
from functools import cache
from pathlib import Path
from typing import Any

from lifeluck.pipeline import paths
from lifeluck.pipeline.contents import Figure
from lifeluck.pipeline.plan import Plan

REPRODUCTION = (
    "Each checkable claim of the five papers beside our value. The verdict is agrees, differs "
    "(with the cause) or not run. A stand-in never counts as agreeing."
)
LARGEST_TABLE = 100_000  # bytes; the report holds its files, and would take long to open


def is_wanted() -> bool:
    return any(word.startswith("--report") for word in sys.argv)


def shows_table(name: str, study: str = "") -> bool:
    """Return True if a table is small enough for the report, in this study or else in all."""
    files = Path().glob(paths.table(name, study or "*"))
    return is_wanted() and all(file.stat().st_size <= LARGEST_TABLE for file in files)


def table_entry(plan: Plan, name: str, study: str = "") -> dict[str, Any]:
    """Return the arguments of Snakemake's `report`. Without a study, the wildcard names it."""
    if study:
        papers = [plan.papers[study]]
    else:
        papers = [paper for paper in plan.papers.values() if not paper.cases]
    caption = next((paper.tables[name] for paper in papers if name in paper.tables), "")
    return _entry(plan, study, "Tables", caption) | {"labels": {"table": name}}


def figure_entry(plan: Plan, paper: str, figure: Figure) -> dict[str, Any]:
    heading = ". ".join(filter(None, [figure.label, figure.title])) or figure.name
    place = plan.papers[paper].figures.index(figure) + 1  # the report sorts labels as text
    labels = {"no.": f"{place:02}", "figure": heading}
    return _entry(plan, "", "Figures", f"{heading}. {figure.caption}") | {"labels": labels}


def _entry(plan: Plan, study: str, kind: str, caption: str) -> dict[str, Any]:
    return {
        "caption": caption_file(caption),
        "category": lambda wildcards: chapter(plan, study or wildcards.study),
        "subcategory": kind,
    }


def chapter(plan: Plan, study: str) -> str:
    if study in plan.papers:
        return f"{list(plan.papers).index(study) + 1}. {plan.papers[study].paper.citation}"
    return f"{len(plan.papers) + 1}. {plan.label(study)}"


def caption_file(text: str) -> str | None:
    """Snakemake takes a caption only as a file, so a run that makes a report writes them."""
    if not is_wanted():
        return None
    literal = re.sub(r"([\\*`|_])", r"\\\1", text)
    with tempfile.NamedTemporaryFile(
        "w", encoding="utf-8", suffix=".rst", dir=_folder(), delete=False
    ) as file:
        file.write(f"{{% raw %}}\\ {literal}{{% endraw %}}\n")
    return file.name


@cache
def _folder() -> Path:
    folder = Path(tempfile.mkdtemp(prefix="lifeluck-captions-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder
