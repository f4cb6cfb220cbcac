"""The columns of a life table, under the names that textbooks and demographers give them."""

import re
import unicodedata
from functools import lru_cache

from lifeluck.sources.containers.items import key
from lifeluck.sources.table import units

# The measures of survival, in order of preference. sx and gx are px; ax is nx.
SURVIVALS = ("px", "sx", "gx", "lx", "qx", "nx", "dx", "ax", "hazard", "px_into")
TIMES = ("duration", "age_class", "age")
FERTILITIES = ("fertility", "fx", "mx", "bx", "births")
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
_DERIVED = {
    *("log", "ln", "se", "sd", "var", "variance", "cv", "ci", "lcl", "ucl", "lower", "upper"),
    *("sum", "cum", "cumulative"),
}
_HAZARD = re.compile(r"hazard|force.?of.?mortality|instant.*(mort|death)|(mort|death).*instant")
# Columns that are computed from the others, by their keys.
_COMPUTED = re.compile(
    r"n?(t|e|v|k|c|rv)x|.*x.*[mbf]x.*|.*l[mb]|rv|k(value)?|.*expectan.*|.*reproductivevalue.*"
    r"|stable\w*|killingpower|personyears\w*|notes?|comments?|remarks?|sources?|references?"
)
# Columns that change what survival and fertility mean, by their words.
_CHANGES = {
    "duration": r"duration|stage length|length of stage|residence time"
    r"|(time|years|months|weeks|days) (spent )?(in|per) (the )?(stage|class)|class width"
    r"|development(al)? time",
    "multiplier": r"matur|\bp?mat\b|ogive|pregnan|gravid|breed|spawn|flowering|fruiting|reproducing"
    r"|sex ratio|sexratio|\b(prop\w*|frac\w*|percent\w*|share|p) (of )?(fem|daughter|repro)"
    r"|female (prop|frac|ratio)|clutches|broods|litters|nests per|success"
    r"|hatch|germinat|viab|recruit"
    r"|parturition|establish|(egg|seed|offspring|pup|chick|calf|larval|first year) surviv",
    "growth": r"growth|transition|progress|stasis|remain|\bgamma\b|shrink|retrogress",
    "deaths": r"harvest|fishing|hunt|bycatch|cull|poach|removal|exploitation|emigrat",
}


@lru_cache(maxsize=1024)
def role(heading: str) -> str:
    """Return age, time, fertility, a symbol such as "lx", or nothing. A symbol outranks words."""
    text = unicodedata.normalize("NFKC", heading[:200]).casefold()
    text = re.sub(r"(?<![a-z])(n?[a-z])(?: ?\(x\)|[_.]x(?![a-z])\.?)", r"\1x", text)
    if _DERIVED & set(units.words(text)):
        return ""
    if _HAZARD.search(text):
        return "hazard"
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
    for words in (key(heading), name):  # the second lacks "annual" and the like
        for ours, form in _PHRASES.items():
            if re.fullmatch(form, words):
                return ours
    return ""


def is_computed(heading: str) -> bool:
    """Return True for a column such as Tx, lx mx or a standard error, which changes nothing."""
    is_remark = _DERIVED & set(units.words(heading)) or role(heading) == "death rate"
    letters = re.sub(r"[\W_]", "", heading[:200].casefold())
    return bool(is_remark or _COMPUTED.fullmatch(key(heading)) or _COMPUTED.fullmatch(letters))


def change_of_meaning(heading: str) -> str:
    """Return duration, multiplier, growth or deaths for a column that would change the model."""
    words = " ".join(units.words(heading))
    is_count = re.match(r"(n|no|num|number|sample)\b(?!.*(clutch|brood|litter| per ))", words)
    if is_count or re.search(r"\b(age|size|length|mass) (at|of first)\b", words):
        return ""
    return next((kind for kind, form in _CHANGES.items() if re.search(form, words)), "")


def is_of_males(heading: str) -> bool:
    return re.search(r"(?i)(?<![a-z])(males?|men)(?![a-z])|[._]m$", heading) is not None


def is_person_years(heading: str) -> bool:
    """Return True for Lx, with a capital: the time lived in an age class."""
    return re.search("L.?x", heading) is not None


@lru_cache(maxsize=256)
def is_plain(heading: str, name: str) -> bool:
    """Return True if a heading is the bare name, which outranks "Lx", "lx_males" or "month"."""
    bare = re.sub(r"[\W_]", "", heading)
    return bool(_AGE.fullmatch(units.without_unit(heading))) if name == "age" else bare == name


@lru_cache(maxsize=256)
def scale(heading: str) -> float:
    """Return what turns a column of percentages, or of rates per 1000, into proportions."""
    if "%" in heading or "percent" in heading.casefold():
        return 0.01
    per = re.search(r"(?i)(?:per|/|[x×*])[ _]?(100(?:[ ,]?0+)?)\b|^(1000+) ?\D", heading)
    if per:
        return 1 / int(re.sub(r"\D", "", per[1] or per[2]))
    return 0.001 if re.search("(?i)‰|per.?(thousand|mille)", heading) else 1.0


def rate_period(heading: str) -> float | None:
    """Return the years to which a rate refers, if its heading says so."""
    per = re.search(
        r"(?i)(?:per|/)[ _]?(\d*[ _]?[a-z]+)\W*$|daily|weekly|monthly|annual|yearly", heading
    )
    years = units.years_in(per[1] or per[0]) if per else None
    if years:
        return years
    return 1.0 if re.search(r"asfr|^(n|\d+)fx$", key(heading)) else None  # demographers' rates
