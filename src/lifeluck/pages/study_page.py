"""The page of one study: its figures, their findings, and published values beside ours."""

import logging
import struct
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from lifeluck.pages import overview, verdicts
from lifeluck.pages.credits import credits
from lifeluck.pages.findings import Tables, fill, sources_of
from lifeluck.pages.render import render
from lifeluck.pages.verdicts import Claim
from lifeluck.papers.claims import printed

Story = dict[str, Any]
PIXELS_AN_INCH = 128  # so that a figure's text is about as large as the page's
HEADLINE_TEXTS = ("title", "sentence", "against_null", "assumes")
logger = logging.getLogger("lifeluck")


def story(outline: Mapping[str, Any], results: str | Path) -> Story:
    """Return all that a study's page says: its outline, with the numbers from the folder `results`.

    The story is saved as JSON, and the front page is made from the stories of all studies.
    """
    name = outline["name"]
    tables = Tables(Path(results, name), outline["tables"])
    claims = verdicts.judged(name, outline["claims_files"], tables)
    figures = [_figure(figure, outline, tables, claims) for figure in outline["figures"]]
    drawn = {figure["name"] for figure in figures}
    told: Story = dict(outline) | {
        "figures": figures,
        "headlines": _in_declared_order(figures),
        "other_claims": [claim for claim in claims if claim["figure"] not in drawn],
        "verdicts": verdicts.tally(claims),
        "differences": verdicts.differences(claims),
        "credits": credits(outline["data"]),
        "counts": overview.counts(tables) if outline["comparative"] else {},
        "small": None,
        "medians": [],
    }
    if outline["is_paper"]:
        return told
    if overview.is_small(told["counts"]):
        return told | {"small": overview.small_study(tables)}
    return told | {"medians": overview.median_species(tables)}


def study_page(told: Story) -> str:
    """Return the text of `results/<study>/index.html`."""
    title = told["title"] if told["is_paper"] else told["name"]
    return render("study.html", study=told, title=title, tally=verdicts.tally)


def _figure(
    figure: Mapping[str, Any], outline: Mapping[str, Any], tables: Tables, claims: list[Claim]
) -> dict[str, Any]:
    """Add to a declared figure its finding, its headlines and the source of each number in them."""
    finding = ""
    headlines = []
    sources = []
    if outline["as_shipped"]:
        quoted = []
        with _left_out_if_unsupported(outline["name"]):
            finding = fill(figure["finding"], tables)
            quoted.append(figure["finding"])
        for place, headline in enumerate(outline["headlines"]):
            if headline["figure"] != figure["name"]:
                continue
            with _left_out_if_unsupported(outline["name"]):
                headlines.append(_filled(headline, tables) | {"new": figure["new"], "place": place})
                quoted += [*(headline[key] for key in HEADLINE_TEXTS), *headline["bars"].values()]
        sources = sources_of(quoted, tables)

    used = {*figure["tables"], *(source["table"] for source in sources)}
    picture = tables.folder.parent / "figures" / f"{figure['name']}.png"
    return {
        **figure,
        **_size(picture, outline["dpi"]),
        "finding": finding,
        "headlines": headlines,
        "sources": sources,
        "tables": [name for name in tables if name in used],
        "stand_ins": [] if outline["comparative"] else _stand_ins(figure["tables"], tables),
        "claims": [claim for claim in claims if claim["figure"] == figure["name"]],
    }


@contextmanager
def _left_out_if_unsupported(study: str) -> Iterator[None]:
    """Leave out a finding that its tables cannot support, so that it does not stop the run."""
    try:
        yield
    except LookupError as error:
        logger.warning("A finding is left off the page of %s: %s", study, error)


def _filled(headline: Mapping[str, Any], tables: Tables) -> dict[str, Any]:
    texts = {key: fill(headline[key], tables) for key in HEADLINE_TEXTS}
    values = {label: fill(field, tables) for label, field in headline["bars"].items()}
    return texts | {"figure": headline["figure"], "bars": _bars(values)}


def _in_declared_order(figures: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Collect the figures' headlines in the order of headlines.yaml, which has the best first."""
    headlines = [headline for figure in figures for headline in figure["headlines"]]
    return sorted(headlines, key=lambda headline: headline["place"])


def _bars(values: Mapping[str, str]) -> list[tuple[str, str, float]]:
    """Return the label, text and width (%) of each bar. A full bar is 1, or the largest value."""
    sizes = {}
    for label, text in values.items():
        size, _ = printed(text.replace("−", "-").replace(",", ""))
        sizes[label] = max(size, 0)
    full = max([1, *sizes.values()])
    return [(label, text, 100 * sizes[label] / full) for label, text in values.items()]


def _stand_ins(names: Iterable[str], tables: Tables) -> list[str]:
    """Name what was used in place of a paper's inputs, for any of these tables."""
    marked = (tables[name]["stand_in"] for name in names if "stand_in" in tables[name])
    return sorted({label for labels in marked for label in labels.unique()} - {""})


def _size(png: Path, dpi: float) -> dict[str, int]:
    """Return a picture's size on the page, which keeps links steady while pictures load."""
    with png.open("rb") as file:
        width, height = struct.unpack(">16x2I", file.read(24))
    scale = PIXELS_AN_INCH / dpi
    return {"width": round(width * scale), "height": round(height * scale)}
