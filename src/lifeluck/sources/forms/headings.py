"""The columns of a life table, under the names that textbooks and demographers give them."""

import re
import unicodedata

from lifeluck.sources.containers.items import key
from lifeluck.sources.forms import units

_AGES = ("age", "x", "agex", "xage", "ageclass", "agegroup", "ageinterval", "ages", "ageclassx")
_PHRASES = {
    "px": r"survival|surv|(annual)?survival(rate|prob|probability)|probabilityofsurviv\w+",
    "lx": r"survivorship|survivors|(proportion|fraction)(surviving|alive).*",
    "qx": r"mortality(rate)?|probabilityof(death|dying)",
    "nx": r"n|(number|no|n)?(of)?(alive|living|surviving|survivors|individuals|\w*atrisk).*|count",
    "dx": r"deaths",
    "fertility": r"(agespecific|mean)?(fertility|fecundity|maternity)(rate)?|fec|fert|asfr"
    r"|birthrate|(female)?(offspring|daughters|eggs|seeds|births)per(female|individual|capita|plant).*",
}
_SYMBOL = re.compile(r"(?:n|\d+)?([lpsgqdnamfb]x)")
_DERIVED = {"log", "ln", "se", "sd", "var", "ci", "sum", "cum", "cumulative", "lower", "upper"}


def role(heading: str) -> str:
    """ "age", "fertility", a symbol such as "lx", or nothing. A symbol outranks words."""
    text = unicodedata.normalize("NFKC", heading[:200]).casefold()
    text = re.sub(r"(?<![a-z])(n?[a-z])(?: ?\(x\)|[_.]x(?![a-z])\.?)", r"\1x", text)
    if _DERIVED & set(units.words(text)):
        return ""
    for part in re.split(r"[()\[\],;:=]", text):
        symbols = [found[1] for word in units.words(part) if (found := _SYMBOL.fullmatch(word))]
        if len(symbols) == 1 and not re.search(r"[-+*/×·]|^x\W", part):
            return symbols[0]
    name = units.without_unit(heading)
    if name in _AGES or (name in units.YEARS and len(name) > 2 and units.YEARS[name] < 1):
        return "age"
    return next((ours for ours, form in _PHRASES.items() if re.fullmatch(form, key(heading))), "")


def is_plain(heading: str, name: str) -> bool:
    """Whether a heading is the bare name, which outranks "Lx", "lx_males" or "month"."""
    bare = re.sub(r"[\W_]", "", heading)
    return units.without_unit(heading) in _AGES if name == "age" else bare == name


def scale(heading: str) -> float:
    """What turns a column of percentages, or of rates per 1000, into proportions."""
    if "%" in heading or "percent" in heading.casefold():
        return 0.01
    per = re.search(r"(?i)(?:per|/|[x×*])[ _]?(100(?:[ ,]?0+)?)\b|^(1000+) ?\D", heading)
    if per:
        return 1 / int(re.sub(r"\D", "", per[1] or per[2]))
    return 0.001 if re.search("(?i)‰|per.?(thousand|mille)", heading) else 1.0


def rate_period(heading: str) -> float | None:
    """The years to which a fertility refers, if its heading says so."""
    per = re.search(r"(?i)(?:per|/)[ _]?(\d*[ _]?[a-z]+)\W*$|daily|weekly|monthly|annual", heading)
    if per and (years := units.years_in(per[1] or per[0])):
        return years
    return 1.0 if "asfr" in key(heading) else None
