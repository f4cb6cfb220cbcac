"""Numbers and models in the words of a reader, on a page or a terminal."""

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:  # the front page is made without NumPy
    from lifeluck.models.expansions import Life

MOST_ROWS = 60  # of a table on a study's page
_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
LRO = (
    "LRO is lifetime reproductive output. Raw LRO counts every offspring; "
    "weighted LRO counts each by its own chance of breeding."
)


def number(value: float) -> str:
    """Write three significant digits, or every digit of a large count.

    Examples
    --------
    >>> number(2798), number(0.012345), number(-6.04e-5), number(float("nan"))
    ('2,798', '0.0123', '-6.04×10⁻⁵', 'undefined')
    """
    if not math.isfinite(value):
        return "undefined"
    if 999.5 <= abs(value) < 1e7:
        return f"{value:,.0f}"
    digits, _, exponent = f"{value:.3g}".partition("e")
    if not exponent:
        return digits
    return f"{digits}×10{str(int(exponent)).translate(_SUPERSCRIPT)}"


def percent(share: float) -> str:
    """Write a share with enough digits to tell a rare event from none and a likely one from all.

    Examples
    --------
    >>> percent(0.5), percent(0.00012), percent(0.99988), percent(-0.25), percent(-1e-17)
    ('50.0%', '0.012%', '99.988%', '-25.0%', '0.0%')
    """
    if not math.isfinite(share):
        return "-"
    if 1e-8 < share < 0.01:
        return f"{100 * share:.2g}%"
    digits = 1
    if 1e-8 < 1 - share < 0.001:
        digits = 1 - math.floor(math.log10(100 * (1 - share)))
    return f"{share:z.{digits}%}"


def title(model: "Life") -> str:
    """Name a model by its species and id. One that is named after its file U has neither."""
    species = model.metadata.get("species")
    name = str(model.metadata.get("model_id", ""))
    if species:
        return f"{species} (model {name})"
    return "Your model" if name.upper() in ("", "U") else f"Model {name}"


def particulars(about: Mapping[str, Any]) -> str:
    """Return a model's site, year and treatment, which tell it from others of its species."""
    return ", ".join(str(about[name]) for name in ("site", "year", "treatment") if about.get(name))
