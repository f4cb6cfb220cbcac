"""What every form yields: models that are found but not yet built, and refusals with remedies."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from lifeluck.base.errors import InputError
from lifeluck.base.notices import Notice, Wording
from lifeluck.sources.containers.items import Names
from lifeluck.sources.forms.choices import written
from lifeluck.sources.record import Record

Step = Callable[[Record], None]


class Draft(NamedTuple):
    """A model of `size` stages. Each step fills in its record, or raises an `InputError`."""

    names: Names
    size: int
    steps: list[Step]


class Remedy(NamedTuple):
    """Options of `read` that settle a doubt, and the condition under which they are right."""

    condition: str
    options: dict[str, Any]


def refusal(
    code: str, place: str, reason: str | Notice, remedies: Sequence[Remedy] = ()
) -> InputError:
    """Return an error whose remedies the reader tries out, and shows as whole commands."""
    return InputError(Notice(code, "{reason}", reason=reason, remedies=list(remedies)).at(place))


def remedies_of(notice: Notice) -> list[Remedy]:
    return notice.fields.get("remedies", [])


def with_remedies(notice: Notice) -> Notice:
    """Return a notice followed by the options of its remedies, on one line."""
    if not remedies_of(notice):
        return with_general_advice(notice)
    python, command = "", ""
    for remedy in remedies_of(notice):
        options = written(remedy.options)
        python += f". If {remedy.condition}, give {options.python}"
        command += f". If {remedy.condition}, give {options.command}"
    return Notice(notice.code, "{fact}{advice}", fact=notice, advice=Wording(python, command))


def with_general_advice(notice: Notice) -> Notice:
    """Return a notice followed by its field `otherwise`, which is for when no remedy is known."""
    if "otherwise" not in notice.fields:
        return notice
    return Notice(notice.code, "{fact}. {advice}", fact=notice, advice=notice.fields["otherwise"])


def caution(record: Record, code: str, reason: str, remedies: Sequence[Remedy] = ()) -> None:
    """Give a model a note that puts it in doubt. The reader also issues it as a warning."""
    record.add_note(reason)
    notice = with_remedies(Notice(code, "{reason}", reason=reason, remedies=list(remedies)))
    notice.fields["in_note"] = reason  # so that a report need not show it twice
    record.cautions += (notice,)
