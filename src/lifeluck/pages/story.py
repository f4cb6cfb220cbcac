"""The page of one study: its figures, their findings, and published values beside ours."""

import logging
import struct
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from lifeluck.pages import side_by_side, verdicts
from lifeluck.pages.credits import credits
from lifeluck.pages.findings import Tables, fill, tables_in
from lifeluck.pages.headlines import HEADLINES, QUESTIONS
from lifeluck.pages.render import render
from lifeluck.papers.claims import printed

Story = dict[str, Any]
PIXELS_AN_INCH = 128  # so that a figure's text is about as large as the page's
logger = logging.getLogger("lifeluck")


def story(outline: Mapping[str, Any], results: str | Path) -> Story:
    """An outline with its numbers looked up in the folder `results`. It can be saved as JSON."""
    folder = Path(results, name := outline["name"])
    tables = Tables(folder, outline["tables"])
    claims = verdicts.judged(name, outline["claims_files"], tables)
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
    told: Story = dict(outline) | {
        "figures": figures,
        "other_claims": [claim for claim in claims if claim["figure"] not in drawn],
        "verdicts": verdicts.tally(claims),
        "headlines": list(_headlines(name, tables, drawn)) if outline["as_shipped"] else [],
        "question": QUESTIONS.get(name, ""),
        "credits": credits(outline["data"]),
        "counts": side_by_side.counts(tables) if outline["comparative"] else {},
    }
    own = not outline["is_paper"]
    small = own and side_by_side.is_small(told["counts"])
    return told | {
        "small": side_by_side.overview(tables) if small else None,
        "medians": side_by_side.median_species(tables) if own and not small else [],
    }


def study_page(told: Story) -> str:
    """The text of `results/<study>/index.html`."""
    title = told["title" if told["is_paper"] else "name"]
    return render("study.html", study=told, title=title, tally=verdicts.tally)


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
            sizes = [max(printed(text.replace("−", "-"))[0], 0) for text in texts.values()]
            widths = [100 * size / max(1, *sizes) for size in sizes]
            bars = list(zip(texts, texts.values(), widths, strict=True))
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
