"""The front page, `results/index.html`, from what each study's page says of itself."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from lifeluck.pages.render import render

Stories = Sequence[Mapping[str, Any]]


def front_page(
    stories: Stories, missing: Mapping[str, Sequence[str]], skipped: Sequence[str]
) -> str:
    """Return the text of the front page.

    A story is what `study_page.story` returns. `missing` names the data that each study lacks, and
    `skipped` the studies that config.yaml leaves out.
    """
    shipped = [story for story in stories if story["is_paper"]]
    explorable = [story for story in shipped if story["comparative"]]
    return render(
        "front.html",
        title="Luck in the lives of plants and animals",
        studies=stories,
        papers=[story for story in shipped if not story["all_new"]],
        ours=_with_new_results(shipped),
        widest=max(explorable, key=lambda story: story["counts"]["species"], default=None),
        credits=list(dict.fromkeys(text for story in stories for text in story["credits"])),
        missing=missing,
        skipped=skipped,
    )


def summary_lines(stories: Stories) -> str:
    """Return the lines that end a run: how the papers reproduce, and three main findings."""
    lines = []
    numbers = [story["verdicts"]["number"] for story in stories if _tests_numbers(story)]
    if numbers:
        matches: Counter[str] = Counter()
        for tally in numbers:
            matches.update({row["match"]: row["count"] for row in tally["agrees"]})
        lines.append(
            f"The papers' numbers: {matches['digit']} agree to the digit, {matches['interval']} "
            f"only within our 95% interval, {sum(n['differs'] for n in numbers)} differ and "
            f"{sum(n['not run'] for n in numbers)} could not be checked."
        )
    theirs = [
        _in_a_line(f"{story['citation']}, recomputed", headline)
        for story in stories
        for headline in story["headlines"]
        if not headline["new"]
    ]
    ours = [
        _in_a_line("Our own finding", headline)
        for story in _with_new_results(stories)
        for headline in story["headlines"]
        if headline["new"]
    ]
    return "".join(f"{line}\n" for line in lines + theirs[:1] + ours[:2])


def _tests_numbers(story: Mapping[str, Any]) -> bool:
    """Tell whether a study tests a paper's numbers. With changed settings it does not."""
    return story["as_shipped"] and "number" in story["verdicts"]


def _with_new_results(stories: Stories) -> list[Mapping[str, Any]]:
    """Return the studies with results of our own. Those that are wholly ours come first."""
    found = [story for story in stories if any(figure["new"] for figure in story["figures"])]
    return sorted(found, key=lambda story: (not story["all_new"], not story["comparative"]))


def _in_a_line(whose: str, headline: Mapping[str, Any]) -> str:
    parts = [f"{whose}:", headline["sentence"], headline["against_null"]]
    if headline["assumes"]:
        parts.append(f"Assumes: {headline['assumes']}")
    return " ".join(part for part in parts if part).replace("*", "")
