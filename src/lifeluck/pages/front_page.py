"""The front page, `results/index.html`, from what each study's page says of itself."""

from collections.abc import Mapping, Sequence
from typing import Any

from lifeluck.pages.render import render

Stories = Sequence[Mapping[str, Any]]


def front_page(
    stories: Stories, missing: Mapping[str, Sequence[str]], skipped: Sequence[str]
) -> str:
    """`missing` names the data that each study lacks, and `skipped` the studies not asked for."""
    return render(
        "front.html",
        title="Luck in the lives of plants and animals",
        studies=stories,
        credits=list(dict.fromkeys(text for story in stories for text in story["credits"])),
        missing=missing,
        skipped=skipped,
    )


def summary_lines(stories: Stories) -> str:
    """The main findings, a line each, for the end of a run."""
    return "".join(f"{line['sentence']}\n" for story in stories for line in story["headlines"])
