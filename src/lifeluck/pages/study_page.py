"""The page of one study: its figures, their findings, and published values beside ours."""

import logging
import struct
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from lifeluck.pages import overview, verdicts
from lifeluck.pages.credits import credits
from lifeluck.pages.findings import Tables, fill, tables_in
from lifeluck.pages.render import render
from lifeluck.papers.claims import printed

Story = dict[str, Any]
PIXELS_AN_INCH = 128  # so that a figure's text is about as large as the page's
HEADLINE_TEXTS = ("title", "sentence", "against_null", "assumes")
logger = logging.getLogger("lifeluck")


def story(outline: Mapping[str, Any], results: str | Path) -> Story:
    """An outline with its numbers looked up in the folder `results`. It can be saved as JSON."""
    name = outline["name"]
    folder = Path(results, name)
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
        "headlines": _headlines(outline, tables) if outline["as_shipped"] else [],
        "credits": credits(outline["data"]),
        "counts": overview.counts(tables) if outline["comparative"] else {},
    }
    own = not outline["is_paper"]
    small = own and overview.is_small(told["counts"])
    return told | {
        "small": overview.small_study(tables) if small else None,
        "medians": overview.median_species(tables) if own and not small else [],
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


def _headlines(outline: Mapping[str, Any], tables: Tables) -> list[dict[str, Any]]:
    """Fill in the headlines whose figure is drawn. One that lacks any number is left out whole."""
    drawn = [figure["name"] for figure in outline["figures"]]
    filled = []
    for headline in outline["headlines"]:
        if headline["figure"] not in drawn:
            continue
        try:
            texts = {key: fill(headline[key], tables) for key in HEADLINE_TEXTS}
            values = {label: fill(field, tables) for label, field in headline["bars"].items()}
        except LookupError as error:
            logger.warning("A headline is left off the page of %s: %s", outline["name"], error)
            continue
        filled.append(headline | texts | {"bars": _bars(values)})
    return filled


def _bars(values: Mapping[str, str]) -> list[tuple[str, str, float]]:
    """Return the label, text and width (%) of each bar. A full bar is 1, or the largest value."""
    sizes = {}
    for label, text in values.items():
        size, _ = printed(text.replace("−", "-").replace(",", ""))
        sizes[label] = max(size, 0)
    full = max([1, *sizes.values()])
    return [(label, text, 100 * sizes[label] / full) for label, text in values.items()]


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
