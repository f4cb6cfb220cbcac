"""The `figures:` section of config.yaml, as Matplotlib settings."""

import difflib
import logging
from collections.abc import Mapping, Sequence
from logging.handlers import BufferingHandler
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib import colors, font_manager, rcsetup

from lifeluck.base.errors import InputError

Look = Mapping[str, Any]

DEFAULT: Look = {
    "width": 183,
    "dpi": 200,
    "font": "DejaVu Sans",
    "font_size": 8,
    "palette": "okabe_ito",
    "style": None,
}
# Colour-blind-safe sets, by Okabe and Ito and by Paul Tol, each in the order of style.PALETTE
PALETTES = {
    "okabe_ito": ("#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#56B4E9"),
    "tol_bright": ("#4477AA", "#EE6677", "#228833", "#CCBB44", "#AA3377", "#66CCEE"),
    "tol_muted": ("#332288", "#CC6677", "#117733", "#DDCC77", "#AA4499", "#88CCEE"),
    "grey": ("#000000", "#8A8A8A", "#4A4A4A", "#B0B0B0", "#2A2A2A", "#6A6A6A"),
}
_HOUSE = {
    "axes.titlesize": "medium",
    "axes.titlelocation": "left",
    "axes.titley": 1.0,  # searching for a free height takes a tenth of the time to draw
    "axes.formatter.limits": (-9, 12),  # so no multiplier stands where the title does
    "axes.formatter.useoffset": False,
    "figure.titlesize": "large",
    "figure.labelsize": "medium",
    "figure.constrained_layout.h_pad": 0.06,
    "figure.constrained_layout.w_pad": 0.06,
    "xtick.labelsize": "small",
    "ytick.labelsize": "small",
    "legend.fontsize": "small",
    "legend.title_fontsize": "small",
    "legend.frameon": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,  # of a style file's grid
    "axes.linewidth": 0.6,
    "xtick.major.width": 0.6,
    "ytick.major.width": 0.6,
    "hatch.linewidth": 0.5,
    "lines.linewidth": 1.3,
    "text.parse_math": False,  # a $ in a user's name stays a $
    "text.hinting": "no_hinting",  # so that text is as wide in PNG as in PDF
    "pdf.fonttype": 42,  # TrueType, which journals take and editors can edit
    "ps.fonttype": 42,  # without it, Matplotlib 3.11 gives a PDF's λ and − a second font
    "svg.fonttype": "none",  # text stays text
    "svg.hashsalt": "lifeluck",
}


def settings(look: Look) -> dict[Any, Any]:
    """Return the rcParams that a `figures:` section asks for.

    A style file wins over lifeluck's defaults, and a key changed from its default wins over the
    style file.

    Parameters
    ----------
    look : mapping
        Any of the keys of `DEFAULT`.

    Returns
    -------
    dict

    Raises
    ------
    InputError
        For an unknown font, palette or colour, or a style file that is not wholly understood.

    Examples
    --------
    >>> settings({"font_size": 10})["font.size"]
    10
    """
    changed = {key: look[key] for key in DEFAULT if look.get(key, DEFAULT[key]) != DEFAULT[key]}
    from_file = _style_file(changed["style"]) if "style" in changed else {}
    return _HOUSE | _translated(DEFAULT) | from_file | _translated(changed)


def _translated(look: Look) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in look.items():
        match key:
            case "dpi":
                found |= {"figure.dpi": value, "savefig.dpi": value}
            case "font":
                found["font.family"] = ["sans-serif"]  # which is DejaVu Sans, our default
                if value != DEFAULT["font"]:  # many fonts lack τ, λ and superscripts
                    found["font.family"] = [_font(value), "sans-serif"]
            case "font_size":
                found["font.size"] = value
            case "palette":
                palette = _palette(value)
                found["axes.prop_cycle"] = rcsetup.cycler(color=palette)
                if value != DEFAULT["palette"]:  # which goes with Matplotlib's viridis
                    found["image.cmap"] = _registered_shades(palette[0])
    return found


def _registered_shades(colour: str) -> str:
    """Return the name of a colour map from dark to light shades of a colour."""
    name = f"lifeluck {colour}"
    if name not in mpl.colormaps:
        mpl.colormaps.register(shades(colour, 0.15).reversed(), name=name)
    return name


def shades(colour: str, palest: float = 0.03) -> colors.Colormap:
    """Return a colour map from nearly white, through `colour`, to nearly black, in even steps."""
    rgb = np.array(colors.to_rgb(colour))
    depth = float(np.clip(1 - rgb @ [0.3, 0.59, 0.11], 0.25, 0.85))
    stops: Any = [(0, 1 - (1 - rgb) * palest / depth), (depth, rgb), (1, 0.45 * rgb)]
    return colors.LinearSegmentedColormap.from_list("shades", stops)


def _font(name: str, where: str = "figures: font") -> str:
    known = {font.lower(): font for font in font_manager.get_font_names()}
    known |= {family: family for family in font_manager.font_family_aliases}
    if name.lower() not in known:
        close = difflib.get_close_matches(name.lower(), known, 3, 0.4) or ["dejavu serif"]
        raise InputError(
            f"{where}: no font {name!r} is installed. Try {', '.join(known[c] for c in close)}"
        )
    return known[name.lower()]


def _palette(palette: str | Sequence[str]) -> list[str]:
    """Return at least six colours. A shorter list is filled up from the default one."""
    if isinstance(palette, str):
        named = dict(mpl.color_sequences) | PALETTES
        if palette not in named:
            raise InputError(
                f"figures: palette: {palette!r} is unknown. Give a list of colours, or one of "
                + ", ".join(sorted(named, key=lambda name: name not in PALETTES))
            )
        return [colors.to_hex(colour) for colour in named[palette]]
    for colour in palette:
        if not colors.is_color_like(colour):
            raise InputError(
                f'figures: palette: {colour!r} is not a colour. Write a name such as teal, or "'
                '#0072B2" in quotes'
            )
    own = [colors.to_hex(colour) for colour in palette]
    spare = [colour for colour in _palette(DEFAULT["palette"]) if colour not in own]
    return own + spare[len(spare) + len(own) - 6 :]


def _style_file(path: str) -> dict[Any, Any]:
    """Read a style file, and refuse a line that Matplotlib would only log and then skip."""
    complaints, log = BufferingHandler(1000), logging.getLogger("matplotlib")
    complaints.setLevel(logging.WARNING)
    log.addHandler(complaints)
    try:
        found: dict[Any, Any] = dict(mpl.rc_params_from_file(path, use_default_template=False))
    except (OSError, ValueError) as error:
        reason = error.strerror if isinstance(error, OSError) else "it is not UTF-8 text"
        raise InputError(f"figures: style: {path} cannot be read: {reason}") from None
    finally:
        log.removeHandler(complaints)
    if complaints.buffer:
        first = complaints.buffer[0].getMessage().strip().splitlines()[0]
        raise InputError(f"figures: style: {path} is not a Matplotlib style file. {first}")
    if found.get("text.usetex"):
        raise InputError(f"figures: style: {path}: text.usetex cannot be used: labels are not TeX")
    families = found.get("font.family")
    if families:
        _font(families[0], f"figures: style: {path}: font.family")
        found["font.family"] = [*families, DEFAULT["font"]]
    cycle = found.get("axes.prop_cycle")
    if cycle and cycle.keys == {"color"}:
        own = _translated({"palette": cycle.by_key()["color"]})
        found = own | found | {"axes.prop_cycle": own["axes.prop_cycle"]}
    return found
