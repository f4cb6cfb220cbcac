"""All that is found from one set of records, as text, as data and as a page."""

import json
import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import pandas as pd

from lifeluck.base.errors import InputError
from lifeluck.base.names import LABELS, LUCKS
from lifeluck.census.beyond import LIMITS, REGULAR, BeyondLuck
from lifeluck.census.fitted import Fit
from lifeluck.census.sizes import SizeFit
from lifeluck.models.expansions import Environments
from lifeluck.models.model import Model
from lifeluck.pages.words import LRO, number, percent
from lifeluck.questions.partition import partition

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from lifeluck.pages.report import Block

SHOWN = ("lifespan_mean", "lifespan_var", "lro_raw_mean", "lro_raw_var", "lro_raw_skew", "lro_var")
MEASURES = {name: LABELS[name] for name in (*SHOWN, "lambda")} | {"p_breed": "Chance of breeding"}
WATCHED = "Lives seen from birth. Where the study cut them short, the model's are cut likewise."


@dataclass(frozen=True)
class Findings:
    fit: Fit
    intervals: pd.DataFrame
    test: BeyondLuck
    years: Environments | None
    warnings: list[str]

    @classmethod
    def of(
        cls, fit: Fit, resamples: int | None, seed: int, within: Iterable[str], years: bool
    ) -> "Findings":
        try:
            partition(fit.model)
        except InputError as error:
            fit.fail(" ".join(fit.warnings) or str(error))
        usual = 200 if isinstance(fit, SizeFit) else 1000
        intervals = fit.intervals(usual if resamples is None else resamples, seed)
        doubts = [f"The intervals are {note}." for note in intervals["note"][:1] if note]
        test = fit.beyond_luck(seed, within=within)
        return cls(fit, intervals, test, fit.years() if years else None, [*fit.warnings, *doubts])

    @property
    def models(self) -> list[Model]:
        """Those to save: the years' if they were asked for."""
        if self.years is None:
            return [self.fit.model]
        named = [(m, {"model_id": f"{self.fit.model.id} {m.id}"}) for m in self.years.models]
        return [
            model.replace(metadata=self.fit.model.metadata | model.metadata | name)
            for model, name in named
        ]

    @property
    def size(self) -> str:
        model = self.fit.model
        parts = "size bins" if isinstance(self.fit, SizeFit) else "stages"
        return f"{self.fit.individuals:,} individuals in {model.n_stages} {parts}"

    def shares(self) -> dict[str, float]:
        """Of the variance in raw LRO, by kind of luck."""
        parts = dict(partition(self.years or self.fit.model).variance)
        if self.years:
            parts["environment"] = parts.get("environment", 0) + parts.get("birth_environment", 0)
        return {kind: parts[kind] / (parts["total"] or 1) for kind in LUCKS if kind in parts}

    def tables(self) -> dict[str, pd.DataFrame]:
        """With headings in words."""
        shown = self.intervals.set_index("measure").loc[list(MEASURES)]
        ends = zip(shown["low"], shown["high"], strict=True)
        measures = {
            "Measure": list(MEASURES.values()),
            "Estimate": shown["estimate"].to_numpy(),
            "95% interval": [f"{number(low)} to {number(high)}" for low, high in ends],
        }
        names = {"lifespan": "Lifespan (years)", "lro_raw": "Raw LRO"}
        shares = {LUCKS[kind]: percent(share) for kind, share in self.shares().items()}
        tables = {
            "rates": self.fit.to_frame(),
            "measures": pd.DataFrame(measures),
            "shares": pd.DataFrame(shares.items(), columns=["Kind", "Share of raw LRO variance"]),
            "moments": self.fit.moments.replace({"outcome": names}),
            "counts": pd.DataFrame(self.fit.counts.items(), columns=["Records", "Number"]),
        }
        return {name: table.rename(columns=_in_words) for name, table in tables.items()}

    def to_text(self) -> str:
        tables = {name: _aligned(table) for name, table in self.tables().items() if len(table)}
        blocks = [
            f"{self.fit.model.id}: {self.size}",
            *(_wrapped(f"Warning: {warning}") for warning in self.warnings),
            tables["rates"],
            f"{_wrapped(LRO)}\n{tables['measures']}",
            tables["shares"],
            *([f"{WATCHED}\n{tables['moments']}"] if "moments" in tables else []),
            _wrapped(f"{self.test.verdict} {LIMITS}"),
            tables["counts"],
            _wrapped(" ".join(self.fit.notes)),
        ]
        return "\n\n".join(blocks)

    def to_data(self) -> dict[str, Any]:
        def rows(table: pd.DataFrame) -> Any:
            return json.loads(table.to_json(orient="records", double_precision=15))

        model = self.fit.model
        return {
            "model_id": model.id,
            "individuals": self.fit.individuals,
            "stages": model.stages,
            "interval": model.interval,
            "U": model.U.tolist(),
            "F": model.F.tolist(),
            "rates": rows(self.fit.to_frame()),
            "intervals": rows(self.intervals),
            "shares": self.shares(),
            "beyond_luck": rows(self.test.to_frame())[0] | {"verdict": self.test.verdict},
            "moments": rows(self.fit.moments),
            "counts": self.fit.counts,
            "notes": self.fit.notes,
            "warnings": self.warnings,
        }

    def sections(self) -> dict[str, list["Block"]]:
        from lifeluck.pages.report import KeyNumbers, Notice, Picture

        tables, test = self.tables(), self.test
        key = {"Individuals": f"{self.fit.individuals:,}", "p, under luck alone": f"{test.p:.2g}"}
        if test.p_regular > REGULAR:  # otherwise the verdict says that the share cannot be told
            key["Trait variation (pluck), of raw LRO variance"] = percent(test.trait_share)
        fits = [
            Picture(self._regressions, "Each vital rate, over the records that it was fitted to.")
        ]
        return {
            "Is it more than luck?": [
                *map(Notice, self.warnings),
                KeyNumbers(key),
                test.verdict,
                LIMITS,
            ],
            "Observed and expected lives": [Picture(self._lives, WATCHED), tables["moments"]],
            "How much luck, and of which kind": [tables["measures"], tables["shares"]],
            "The fitted rates": [*fits * isinstance(self.fit, SizeFit), tables["rates"]],
            "How the records were read": [tables["counts"], " ".join(self.fit.notes)],
        }

    def _lives(self) -> "Figure":
        from lifeluck.plots import style

        figure, axes = style.panels(1, 2, 2.8)
        for axis, outcome in zip(axes.flat, ("lifespan", "lro_raw"), strict=True):
            self.test.plot(axis, outcome)
        return figure

    def _regressions(self) -> "Figure":
        from lifeluck.plots import style

        figure, axes = style.panels(2, 2, 5)
        self.fit.plot(axes)
        return figure


def page(name: str, found: Sequence[Findings]) -> str:
    from lifeluck.pages.report import report

    sections = {
        f"{each.fit.model.id}: " * (len(found) > 1) + heading: blocks
        for each in found
        for heading, blocks in each.sections().items()
    }
    return report(
        f"Luck in {name}", f"A model of each life, fitted to its records. {LRO}", sections
    )


def _in_words(column: str) -> str:
    words = column.replace("_var", " variance").replace("_", " ")
    return words[0].upper() + words[1:]


def _wrapped(text: str) -> str:
    return textwrap.fill(text, 100, break_on_hyphens=False)


def _aligned(table: pd.DataFrame) -> str:
    """The first column to the left, the others to the right."""
    cells = table.map(lambda x: x if isinstance(x, str) else number(x))
    lines = [list(table.columns), *cells.to_numpy().tolist()]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join(
        "  ".join([line[0].ljust(widths[0]), *map(str.rjust, line[1:], widths[1:])])
        for line in lines
    )
