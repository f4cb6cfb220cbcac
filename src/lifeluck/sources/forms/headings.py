"""The columns of a life table, under the names that textbooks and demographers give them."""

import re
import unicodedata
from functools import lru_cache

from lifeluck.sources.containers.items import key
from lifeluck.sources.forms import units

_AGE = re.compile(
    r"x|x?ages?(class|group|interval)?(x|start|from|lower|min|atstart\w*)?"
    r"|(start|exact|pivotal|female)age"
)
_TIME = re.compile(r"time|t|years?")  # the age, in a table that has no other
_YOUNG = "(offspring|daughters|eggs|seeds|births|young)"
_PHRASES = {
    "px": r"survival|surv|(annual)?survival(rate|prob|probability)|probabilityofsurviv\w+",
    "lx": r"survivorship|survivors|(proportion|fraction)(surviving|alive).*",
    "qx": r"mortality(rate)?|probabilityof(death|dying)",
    "nx": r"n|(number|no|n)?(of)?(alive|living|surviving|survivors|individuals|\w*atrisk).*|count"
    r"|cohort(size|count)",
    "dx": r"deaths|(number|no|n)(of)?(deaths|dying|dead).*",
    "fertility": r"(agespecific|mean)?(fertility|fecundity|maternity)(rate)?|fec|fert|asfr"
    rf"|birthrate|reproduction|(fertility|fecundity)per.*|(mean|average)\w*{_YOUNG}\w*"
    rf"|\w*{_YOUNG}\w*?(per)?(female|wom[ae]n|individual|capita|plant|adult)\w*",
}
_SYMBOL = re.compile(r"(?:n|\d+)?([lpsgqdnamfb]x)")
_DERIVED = {"log", "ln", "se", "sd", "var", "ci", "sum", "cum", "cumulative", "lower", "upper"}


def role(heading: str) -> str:
    """Age, time, fertility, a symbol such as "lx", or nothing. A symbol outranks words."""
    text = unicodedata.normalize("NFKC", heading[:200]).casefold()
    text = re.sub(r"(?<![a-z])(n?[a-z])(?: ?\(x\)|[_.]x(?![a-z])\.?)", r"\1x", text)
    if _DERIVED & set(units.words(text)):
        return ""
    for part in re.split(r"[()\[\],;:=]", text):
        symbols = [word[-2:] for word in units.words(part) if _SYMBOL.fullmatch(word)]
        if len(symbols) == 1 and not re.search(r"[-+*/×·]|^x\W", part):
            is_death = symbols == ["mx"] and re.search("death|mortality", text)
            return "death rate" if is_death else symbols[0]
    name = units.without_unit(heading)
    if _AGE.fullmatch(name) or (name in units.YEARS and len(name) > 2 and units.YEARS[name] < 1):
        return "age"
    if _TIME.fullmatch(name):
        return "time"
    return next((ours for ours, form in _PHRASES.items() if re.fullmatch(form, key(heading))), "")


@lru_cache(maxsize=256)
def is_plain(heading: str, name: str) -> bool:
    """Whether a heading is the bare name, which outranks "Lx", "lx_males" or "month"."""
    bare = re.sub(r"[\W_]", "", heading)
    return bool(_AGE.fullmatch(units.without_unit(heading))) if name == "age" else bare == name


@lru_cache(maxsize=256)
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
    years = units.years_in(per[1] or per[0]) if per else None
    if years:
        return years
    return 1.0 if re.search(r"asfr|^(n|\d+)fx$", key(heading)) else None  # demographers' rates
