"""The page of one study: its figures, their findings, and published values beside ours."""

import logging
import struct
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import pandas as pd

from lifeluck.pages import side_by_side
from lifeluck.pages.credits import credits
from lifeluck.pages.findings import Tables, fill, tables_in
from lifeluck.pages.headlines import HEADLINES, QUESTIONS
from lifeluck.pages.outline import Outline
from lifeluck.pages.render import render
from lifeluck.pages.words import number
from lifeluck.papers.claims import printed, read_claims, reproduction

Story = dict[str, Any]
PIXELS_AN_INCH = 128  # so that a figure's text is about as large as the page's
logger = logging.getLogger("lifeluck")


def story(outline: Outline, results: str | Path) -> Story:
    """An outline with its numbers looked up in the folder `results`. It can be saved as JSON."""
    folder = Path(results, name := outline["name"])
    tables = Tables(folder, outline["tables"])
    claims = _claims(outline, tables)
    figures = [
        figure
        | _size(folder / "figures" / f"{figure['name']}.png", outline["dpi"])
        | {
            "finding": _worded(figure["finding"], tables) if outline["as_shipped"] else "",
            "tables": [
                n for n in tables if n in (*figure["tables"], *tables_in(figure["finding"]))
            ],
            "stand_ins": [] if outline["comparative"] else _stand_ins(figure["tables"], tables),
            "claims": [claim for claim in claims if claim["figure"] == figure["name"]],
        }
        for figure in outline["figures"]
    ]
    drawn = {figure["name"] for figure in figures}
    told: Story = outline | {
        "figures": figures,
        "other_claims": [claim for claim in claims if claim["figure"] not in drawn],
        "verdicts": Counter(claim["verdict"] for claim in claims),
        "headlines": list(_headlines(name, tables, drawn)) if outline["as_shipped"] else [],
        "question": QUESTIONS.get(name, ""),
        "credits": credits(outline["data"]),
        "counts": side_by_side.counts(tables) if outline["comparative"] else {},
    }
    small = not outline["is_paper"] and told["counts"]["species"] < side_by_side.FEWEST_SPECIES
    return told | {"small": side_by_side.overview(tables) if small else None}


def study_page(told: Story) -> str:
    """The text of `results/<study>/index.html`."""
    return render("study.html", study=told, title=told["title" if told["is_paper"] else "name"])


def _worded(sentence: str, tables: Tables) -> str:
    """A sentence that its tables cannot support is left out, and does not stop the run."""
    try:
        return fill(sentence, tables)
    except LookupError as error:
        logger.warning("A finding is left off the page of %s: %s", tables.folder.parent.name, error)
        return ""


def _headlines(study: str, tables: Tables, drawn: set[str]) -> Iterator[dict[str, Any]]:
    for line in (line for line in HEADLINES.get(study, ()) if line.figure in drawn):
        texts = {label: _worded(field, tables) for label, field in line.values.items()}
        if all(texts.values()):
            bars = [
                (label, text, printed(text.replace("−", "-"))[0]) for label, text in texts.items()
            ]
            sentence = line.sentence.format(*texts.values())
            yield {"figure": line.figure, "title": line.title, "sentence": sentence, "bars": bars}


def _stand_ins(names: Iterable[str], tables: Tables) -> list[str]:
    """What was used in place of a paper's inputs, for any of these tables."""
    marked = (tables[name]["stand_in"] for name in names if "stand_in" in tables[name])
    return sorted({label for labels in marked for label in labels.unique()} - {""})


def _size(png: Path, dpi: float) -> dict[str, int]:
    """On the page. Known in advance, it keeps links steady while pictures load."""
    with png.open("rb") as file:
        width, height = struct.unpack(">16x2I", file.read(24))
    scale = PIXELS_AN_INCH / dpi
    return {"width": round(width * scale), "height": round(height * scale)}


def _claims(outline: Outline, tables: Tables) -> list[dict[str, Any]]:
    """The study's rows of reproduction.csv, judged here so that no other study is needed."""
    claims = read_claims(outline["claims_files"])
    judged = reproduction(claims, {outline["name"]: tables}).to_dict("records")
    return [
        {name: row[name] for name in ("claim", "figure", "published", "verdict", "reason")}
        | {"ours": _ours(row), "detail": _detail(row), "independent": row["independent"]}
        for row in judged
    ]


def _ours(claim: dict[str, Any]) -> str:
    """A number gets at least one more decimal than the paper prints, so that a difference shows."""
    if pd.isna(ours := claim["ours"]):
        return {"agrees": "the same", "differs": "otherwise"}.get(claim["verdict"], "–")
    if claim["evidence"] != "number" or "e" in claim["published"].lower():
        return number(ours)
    if float(ours).is_integer():
        return f"{ours:.0f}"
    decimals = len(claim["published"].partition(".")[2]) + 1
    return max(f"{ours:.{decimals}f}", number(ours), key=len)


def _detail(claim: dict[str, Any]) -> str:
    parts = []
    if pd.notna(claim["low"]) and pd.notna(claim["high"]):
        parts.append(f"95%: {number(claim['low'])} to {number(claim['high'])}")
    if pd.notna(p := claim["p"]):
        parts.append("p < 0.001" if p < 0.001 else f"p = {p:.2g}")
    return "; ".join(parts)
