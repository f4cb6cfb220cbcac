"""A record: a model as its source gives it, whether or not it is usable."""

from dataclasses import dataclass, field
from typing import Any

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.base.notices import Notice
from lifeluck.models.expansions import AgeStages, Environments, Life, Traits
from lifeluck.models.model import Model, joined_notes

EXPANSIONS = {kind.__name__: kind for kind in (AgeStages, Environments, Traits)}
CLONAL_NOTE = "clonal offspring (C) are counted with F"
MAX_STAGES = 2000
MAX_ENTRIES = 2**26  # of U, over all the models of a file: with F and the copies, 2 GB
# Our name for a column of COM(P)ADRE. Every column is also kept under its own name.
DATABASE_NAMES = {
    "species": "SpeciesAccepted",
    "study": "SpeciesAuthor",
    "class": "Class",
    "order": "Order",
    "family": "Family",
    "growth_form": "OrganismType",
    "sex": "StudiedSex",
    "treatment": "MatrixTreatment",
    "composite": "MatrixComposite",
    "split": "MatrixSplit",
    "site": "MatrixPopulation",
    "year": "MatrixStartYear",
    "common_name": "CommonName",
    "authors": "Authors",
    "doi": "DOI_ISBN",
}


def check_entries(place: object, entries: int) -> None:
    """Refuse models with too many entries, before any of their matrices is made."""
    if entries > MAX_ENTRIES:
        raise InputError(
            f"{place}: too large: its models have {entries:,} matrix entries (stages squared, "
            f"summed), over the limit of {MAX_ENTRIES:,}. Put fewer models in one file"
        )


def check_stages(place: str, size: int) -> None:
    if size > MAX_STAGES:
        raise InputError(f"{place}: {size} stages are over the limit of {MAX_STAGES} stages")


@dataclass(slots=True)
class Record:
    """One entry of a source.

    Attributes
    ----------
    metadata
        `model_id`, `species` and the other names in docs/inputs.md, and then the source's own.
    options
        Further arguments of `Model`, such as `birth` or `clutch`; and `integration`.
    problem
        Why the entry could not be read. The matrices may then be missing.
    recipe
        The rows of PADRINO's tables that build the matrices, if these are missing.
    members
        The parts of saved `Environments`, `AgeStages` or `Traits`. `options` names the class.
    refusal
        The problem as a notice, so that the command can spell its options. It is not saved.
    cautions
        Those of its notes that are also warnings. They are not saved either.
    """

    metadata: dict[str, Any]
    U: Array | None = None
    F: Array | None = None
    interval: float | None = None
    stages: list[str] | None = None
    options: dict[str, Any] = field(default_factory=dict)
    note: str = ""
    problem: str = ""
    recipe: dict[str, Any] | None = field(default=None, repr=False)
    members: "list[Record] | None" = field(default=None, repr=False)
    refusal: Notice | None = field(default=None, repr=False, compare=False)
    cautions: tuple[Notice, ...] = field(default=(), repr=False, compare=False)

    @property
    def id(self) -> str:
        return self.metadata["model_id"]

    def add_note(self, note: str) -> None:
        self.note = joined_notes(self.note, note)

    def reject(self, error: InputError) -> None:
        """Keep the reason why the entry is no model, and drop its matrices."""
        self.problem, self.refusal = str(error), error.notice
        self.U = self.F = None

    def life(self, **options: Any) -> Life:
        """Return the checked model, or the expansion of its members."""
        if not self.members:
            return self.model(**options)
        arguments = dict(self.options)
        kind: Any = EXPANSIONS[arguments.pop("expansion")]
        if "birth" in options and "birth" in arguments:
            arguments["birth"] = options["birth"]
        life = kind([member.life(**options) for member in self.members], **arguments)
        life.metadata = dict(self.metadata)
        return life

    def model(self, integration: str | None = None, **options: Any) -> Model:
        """Return the checked model. `options` override the record's own."""
        if self.problem:
            raise InputError(self.refusal or self.problem)
        if self.members:
            raise InputError(f"it is a set of models ({self.options['expansion']}), not one model")
        notes, options = [self.note], self.options | options
        own_integration = options.pop("integration", "midpoint")
        if self.metadata.get("clonal"):
            notes.append("clonal reproduction is left out")
        if self.interval is None and "interval" not in options:
            notes.append("the interval is unknown, so times are in steps")
        arguments: dict[str, Any] = {
            "interval": self.interval or 1.0,
            "stages": self.stages,
            "metadata": self.metadata,
            "note": joined_notes(*notes),
        }
        arguments |= options
        if self.U is not None and self.F is not None:
            return Model(self.U, self.F, **arguments)
        if self.recipe is None:
            raise InputError("the record has no matrices")
        from lifeluck.sources.padrino.build import deferred_model

        return deferred_model(self.recipe, integration or own_integration, **arguments)
