"""A figure's letters: no ligatures, and other fonts for scripts such as Chinese or Hindi."""

from collections.abc import Iterable

import matplotlib as mpl
from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.text import Text

REGULAR = 400  # the weight of a font that is neither light nor bold


def keep_letters_apart(figure: Figure) -> None:
    """Write "fi" and "fl" as two letters, and not as the one glyph that typesetters use.

    A PDF would hold such ligatures in a second copy of the font. That splits a word in two for
    whoever edits it, and is slow to write.
    """
    if not hasattr(Text, "set_fontfeatures"):  # before 3.11, Matplotlib makes no ligatures
        return
    for text in figure.findobj(Text):
        text.set_fontfeatures(["-liga"])


def missing_characters(figure: Figure) -> set[str]:
    """Return the characters in a figure's text that none of the current fonts has."""
    characters = {character for text in figure.findobj(Text) for character in text.get_text()}
    missing = {character for character in characters if character.isprintable()}
    for family in mpl.rcParams["font.family"]:
        missing -= _covered(font_manager.findfont(FontProperties(family=[family])), missing)
    return missing


def fonts_with(characters: set[str]) -> list[str]:
    """Return the names of installed fonts that between them have as many of these as possible."""
    families = []
    missing = set(characters)
    regular = {
        font.name: font.fname
        for font in font_manager.fontManager.ttflist
        if font.weight == REGULAR and font.style == "normal"
    }
    for family, file in sorted(regular.items()):
        if not missing:
            break
        if family.startswith("Last Resort"):  # Matplotlib's font of boxes has every character
            continue
        try:
            covered = _covered(file, missing)
        except (OSError, RuntimeError):  # the font was removed or is damaged
            continue
        if covered:
            families.append(family)
            missing -= covered
    return families


def _covered(font_file: str, characters: Iterable[str]) -> set[str]:
    font = font_manager.get_font(font_file)
    return {character for character in characters if font.get_char_index(ord(character))}
