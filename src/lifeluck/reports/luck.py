"""The luck section: how much lives differ, and which kinds of luck make them differ."""

import math
import textwrap
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import pandas as pd

from lifeluck.base.errors import InputError
from lifeluck.base.measures import KIND_LABELS, label
from lifeluck.models.model import EULER_LOTKA, Model
from lifeluck.pages.words import LRO, particulars, title
from lifeluck.questions.partition import partition
from lifeluck.reports import common
from lifeluck.reports.common import OUTCOME_NAMES, SHOWN_OUTCOMES, Row
from lifeluck.reports.published import COMPARED, Published
from lifeluck.reports.section import (
    Block,
    Cell,
    Heading,
    ModelNote,
    PageOnly,
    Percent,
    Section,
    Sentence,
    Table,
)

MOST_ON_A_PAGE = 6  # models that a page shows in full
KIND_HEADINGS = {
    "survival": "survival",
    "growth": "growth",
    "fecundity": "fecundity",
    "birth": "birth state",
}
LIFE_HISTORY = ("maturity_age", "longevity", "generation_time", "precocity", "iteroparity")


def luck_section(
    models: Sequence[Model],
    table: pd.DataFrame,
    rejected: Sequence[Row] = (),
    published: Mapping[str, Published] | None = None,
    compare: str | None = None,
) -> Section:
    """Return the section on one model, or on several side by side and then each in turn.

    Parameters
    ----------
    models, table
        The models and their `luck_table`.
    rejected
        A row for each record that is no model.
    published
        The published models of each group.
    compare
        The group among which to place the models. By default, each is placed in its own.
    """
    published = published or {}
    rows = table.to_dict("records")
    peers = [_peers(published, compare or row["group"]) for row in rows]
    if rejected:
        table = pd.concat([table, pd.DataFrame(rejected)], ignore_index=True)
        table = table.astype({"n_stages": "Int64"})
    if compare:
        table = _with_percentiles(table, published[compare])

    def in_full(place: int, level: int) -> list[Block]:
        return _in_full(models[place], rows[place], peers[place], list(published.values()), level)

    def each_in_turn() -> list[Block]:
        blocks: list[Block] = []
        for place, model in enumerate(models):
            blocks += [Heading(title(model)), _finding(model, rows[place]), *in_full(place, 2)]
        return blocks

    if len(models) == 1:
        finding = _finding(models[0], rows[0])
        blocks = [Heading(title(models[0])), *in_full(0, 1)]
    else:
        finding = _finding_of_many(table.iloc[: len(models)])
        among = published[compare] if compare else None
        blocks = [Heading("Side by side"), *_side_by_side(models, rows, among)]
        if len(models) <= common.MOST_IN_FULL:
            blocks += each_in_turn()
        elif len(models) <= MOST_ON_A_PAGE:
            blocks.append(PageOnly(each_in_turn))
    blocks += common.lines_of_notes(rejected)
    sheet = partial(_sheet, models[0], rows[0], peers[0]) if len(models) == 1 else None
    terms = [common.LUCK, LRO]
    if len(models) <= common.MOST_IN_FULL:
        terms.append(common.LIFE_HISTORY)
    heading = "Luck in lifespan and offspring"
    return Section("luck", heading, finding, blocks, table, terms=terms, sheet=sheet)


def _peers(published: Mapping[str, Published], group: str | None) -> list[Published]:
    return [among for among in published.values() if among.group == group]


def _with_percentiles(table: pd.DataFrame, among: Published) -> pd.DataFrame:
    measures = among.quantiles.index
    columns = {f"{name}_percentile": among.percentile(table[name], name) for name in measures}
    return table.assign(**columns)


def _shares(model: Model, row: Row, outcome: str) -> dict[str, float]:
    """Return each kind of luck as a share of an outcome's variance."""
    if outcome == "lro_raw":  # The row lacks its parts.
        return common.shares_of(partition(model, outcome).variance)
    variance = {kind: row.get(f"{outcome}_var_{kind}", 0.0) for kind in KIND_HEADINGS}
    return common.shares_of(variance | {"total": row[f"{outcome}_var"]})


def _share_cells(shares: Mapping[str, float]) -> list[Cell]:
    return [Percent(shares.get(kind, math.nan)) for kind in KIND_HEADINGS]


def _finding(model: Model, row: Row) -> Sentence:
    if not math.isfinite(row["lifespan_mean"]):
        return Sentence("No luck can be computed: {note}.", note=row["note"])
    return life_in_brief(row, _shares(model, row, "lro_raw"))


def life_in_brief(row: Row, shares: Mapping[str, float]) -> Sentence:
    """Return a life's means, and the largest of the `shares` of its variance in raw LRO."""
    largest = Sentence("All have the same number of offspring.")
    if shares:
        kind = max(shares, key=shares.__getitem__)
        largest = Sentence(
            "{kind} makes the most variance in the number of offspring: {share}.",
            kind=KIND_LABELS[kind],
            share=Percent(shares[kind]),
        )
    return Sentence(
        "On average a newborn lives {years} {unit} and has {offspring} offspring, and {none} have "
        "none. {largest}",
        years=row["lifespan_mean"],
        unit="year" if math.isclose(row["lifespan_mean"], 1) else "years",
        offspring=row["lro_raw_mean"],
        none=Percent(1 - row["p_breed"]),
        largest=largest,
    )


def _finding_of_many(table: pd.DataFrame) -> Sentence:
    varied = table[table["lro_var"] > 0]
    if varied.empty:
        return Sentence("In none of the {count} models does weighted LRO vary.", count=len(table))
    parts = varied[[f"lro_var_{kind}" for kind in KIND_HEADINGS]]
    largest = parts.set_axis(list(KIND_HEADINGS), axis=1).idxmax(axis=1).value_counts()
    childless = 1 - table["p_breed"]
    return Sentence(
        "{kind} makes the most variance in lifetime offspring (weighted LRO) in {most} of the "
        "{count} models{which}. Depending on the model, {low} to {high} of newborns never have "
        "offspring.",
        kind=KIND_LABELS[largest.index[0]],
        most=largest.iloc[0],
        count=len(varied),
        which=" in which it varies" if len(varied) < len(table) else "",
        low=Percent(childless.min()),
        high=Percent(childless.max()),
    )


def _in_full(
    model: Model, row: Row, peers: Sequence[Published], groups: Sequence[Published], level: int
) -> list[Block]:
    """Return all on one model. A page places one of no known group among all `groups`."""
    blocks = _how_read(model, row)
    pictures = PageOnly(partial(_pictures, model, row, peers or groups, level))
    if not math.isfinite(row["lifespan_mean"]):
        return [*blocks, pictures]  # Its finding gives its note.
    shares = [_shares(model, row, outcome) for outcome in SHOWN_OUTCOMES]
    lines = [[name, *_share_cells(own)] for name, own in zip(OUTCOME_NAMES, shares, strict=True)]
    history: list[list[Cell]] = [[label("p_breed"), Percent(row["p_breed"])]]
    history += [[label(name), row[name]] for name in LIFE_HISTORY]
    return [
        *blocks,
        ModelNote(row["note"], row["model_id"]),
        common.picture_of_shares(shares),
        pictures,
        PageOnly(lambda: [Heading("The numbers", level)]),
        common.moments_table(row),
        Table(["Share of the variance due to luck in", *KIND_HEADINGS.values()], lines),
        *_breeding_or_not(model, row),
        Table(["Life history", "value"], history),
        *(_comparison(row, among) for among in peers),
    ]


def _breeding_or_not(model: Model, row: Row) -> list[Block]:
    if not row["lro_raw_var"] > 0:
        return []
    between = partition(model, "lro_raw").by_breeding()["breeding_or_not"]
    template = (
        "Split another way, {share} of the variance in raw LRO is between those that breed and "
        "those that never do, and the rest is among breeders."
    )
    return [Sentence(template, share=Percent(between / row["lro_raw_var"]))]


def _how_read(model: Model, row: Row) -> list[Block]:
    about = particulars(model.metadata)
    assumptions = Sentence(
        "The model{about} has {stages} {stage_or_stages} and a time step of {step:g} "
        "{year_or_years}, in which {order}. Its clutch law, for the offspring of a time step, is "
        "{law}.{growth}",
        about=f" ({about})" if about else "",
        stages=model.n_stages,
        stage_or_stages="stage" if model.n_stages == 1 else "stages",
        step=model.interval,
        year_or_years="year" if model.interval == 1 else "years",
        order="only survivors breed" if model.census == "post" else "breeding comes before death",
        law=textwrap.shorten(str(model.clutch).removesuffix("()"), 80),
        growth=_growth(row["lambda"]),
    )
    textbook = model.metadata.get(EULER_LOTKA)
    if not textbook or math.isclose(textbook, row["lambda"], rel_tol=1e-4):
        return [assumptions]
    other_timing = Sentence(
        "The Euler-Lotka equation gives {rate:.4g} instead, because it counts offspring at birth, "
        "while the model counts them at the next census. For its timing, give --timing textbook.",
        rate=textbook,
    )
    return [assumptions, other_timing]


def _growth(rate: float) -> Sentence | str:
    if math.isfinite(rate):
        return Sentence(" The growth rate λ is {rate:.4g} per time step.", rate=rate)
    return ""


def _place(among: Published, value: float, measure: str) -> Cell:
    """Return the percentile of a value, without the precision that the extremes do not have."""
    if not math.isfinite(value):
        return None
    share = among.percentile(value, measure)
    if share < 5:
        return "under 5%"
    if share > 95:
        return "over 95%"
    return Sentence("{share:.0f}%", share=share)


def _comparison(row: Row, among: Published) -> Table:
    rows = [
        [label(name), row[name], among.median(name), _place(among, row[name], name)]
        for name in COMPARED
    ]
    heading = Sentence("Among {n} published models of {group}", n=among.count, group=among.group)
    return Table([heading, "this model", "median", "percentile"], rows)


def _side_by_side(
    models: Sequence[Model], rows: Sequence[Row], among: Published | None
) -> list[Block]:
    headings = ["Model", "about", "λ", "lifespan", "s.d.", "raw LRO", "s.d."]
    headings += KIND_HEADINGS.values()
    key = (
        "Lifespan (years) and raw LRO are means. The percentages split the variance in weighted "
        "LRO into kinds of luck."
    )
    if among:
        headings.append("percentile")
        key += f" The percentile is the share of published {among.group} with less variance."
    if len(models) > common.MOST_IN_FULL:
        key += " To see a model in full, choose it with --id or --species."
    lines = []
    notes = []
    shares = [_shares(model, row, "lro") for model, row in zip(models, rows, strict=True)]
    for model, row, own_shares in zip(models, rows, shares, strict=True):
        about = [model.metadata.get("species"), particulars(model.metadata)]
        line = [row["model_id"], ", ".join(filter(None, about))[:70], row["lambda"]]
        for outcome in ("lifespan", "lro_raw"):
            line += [row[f"{outcome}_mean"], row[f"{outcome}_var"] ** 0.5]
        line += _share_cells(own_shares)
        if among:
            line.append(_place(among, row["lro_var"], "lro_var"))
        lines.append(line)
        if row["note"] and len(models) > common.MOST_IN_FULL:
            notes.append(row)
    picture = common.picture_of_shares(shares, [row["model_id"] for row in rows], "weighted LRO")
    return [picture, Table(headings, lines, labels=2), key, *common.lines_of_notes(notes)]


# These two import the pictures late, because text, JSON and CSV do without Matplotlib.


def _pictures(model: Model, row: Row, groups: Sequence[Published], level: int) -> list[Block]:
    from lifeluck.reports.luck_pictures import pictures_of

    return pictures_of(model, row, groups, level)


def _sheet(model: Model, row: Row, peers: Sequence[Published]) -> Any:
    from lifeluck.reports.luck_pictures import Portrait

    try:
        return Portrait(model, row).sheet(peers)
    except InputError as error:
        raise error.at(f"model {model.id} cannot be plotted") from None
