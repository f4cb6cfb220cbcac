"""The one list of measures. Tables, figures, help and errors take their names and units from it."""

from dataclasses import dataclass

# What is added up over a life. LRO is lifetime reproductive output.
OUTCOMES = {"lifespan": "lifespan", "lro": "weighted LRO", "lro_raw": "raw LRO"}
OUTCOME_UNITS = {"lifespan": "years", "lro": "offspring", "lro_raw": "offspring"}

# Every kind of luck. The last three need environments or traits.
KIND_LABELS = {
    "birth": "Birth-state luck",
    "survival": "Survival luck",
    "growth": "Growth luck",
    "fecundity": "Fecundity luck",
    "environment": "Environment luck",
    "birth_environment": "Birth-environment luck",
    "trait": "Trait variation (pluck)",
}
KINDS = ("birth", "survival", "growth", "fecundity")  # those of a single model

# The statistics of an outcome that can be split into kinds of luck: their names in a column of
# `luck_table`, and as the `measure` of a partition.
PARTITIONED = {"var": "variance", "skew": "skewness", "mu3": "mu3"}

_STATISTIC_WORDS = {
    "mean": "mean {}",
    "var": "{} variance",
    "skew": "{} skewness",
    "kurt": "{} kurtosis",
    "mu3": "{} third moment",
}
_STATISTIC_UNITS = {"mean": "{}", "var": "{}²", "skew": "", "kurt": "", "mu3": "{}³"}
_RATE_LABELS = {"birth": "Birth distribution", "clutch": "Clutch law"}


def capitalised(words: str) -> str:
    """Return the words with a capital first letter, and the other letters as they are."""
    return words[:1].upper() + words[1:]


@dataclass(frozen=True)
class Measure:
    """One number that describes a life.

    Attributes
    ----------
    name : its column in a result table.
    words : what it is called within a sentence.
    unit : its unit, or "" if it has none.
    outcome : "lifespan", "lro" or "lro_raw" for a statistic of that outcome, or else "".
    statistic : "mean", "var", "skew", "kurt" or "mu3" for a statistic of an outcome, or else "".
    kind : the kind of luck, if the measure is one part of a statistic, or else "".
    has_derivatives : whether `sensitivity` and `contrast` take it.
    logarithmic : whether it spans so many orders among species that its axis is logarithmic.
    """

    name: str
    words: str
    unit: str = ""
    outcome: str = ""
    statistic: str = ""
    kind: str = ""
    has_derivatives: bool = False
    logarithmic: bool = True

    @property
    def short_label(self) -> str:
        """The measure as a heading, without its unit."""
        return capitalised(self.words.removeprefix("the "))

    @property
    def label(self) -> str:
        """The measure as a heading, with its unit."""
        if self.unit:
            return f"{self.short_label} ({self.unit})"
        return self.short_label


def kinds_of(outcome: str) -> tuple[str, ...]:
    """Return the kinds of luck in a single model's outcome. Offspring do not affect lifespan."""
    if outcome == "lifespan":
        return ("birth", "survival", "growth")
    return KINDS


def _statistic(outcome: str, statistic: str, kind: str = "") -> Measure:
    """Describe a statistic of an outcome, or the part of it that one kind of luck makes."""
    name = f"{outcome}_{statistic}"
    words = _STATISTIC_WORDS[statistic].format(OUTCOMES[outcome])
    unit = _STATISTIC_UNITS[statistic].format(OUTCOME_UNITS[outcome])
    has_derivatives = statistic in ("mean", "var", "skew")
    if kind:
        name = f"{name}_{kind}"
        words = f"{KIND_LABELS[kind].lower()} in {words}"
        has_derivatives = statistic == "var" and kind in kinds_of(outcome)
    return Measure(name, words, unit, outcome, statistic, kind, has_derivatives)


def _parts(outcome: str, kinds: tuple[str, ...]) -> list[Measure]:
    return [_statistic(outcome, statistic, kind) for statistic in PARTITIONED for kind in kinds]


_POPULATION = [
    Measure(
        "lambda", "the growth rate λ", "per time step", has_derivatives=True, logarithmic=False
    ),
    Measure("lambda_annual", "the annual growth rate", has_derivatives=True, logarithmic=False),
    Measure("p_breed", "the chance of ever breeding", has_derivatives=True),
]
_MOMENTS = [
    _statistic(outcome, statistic)
    for outcome in OUTCOMES
    for statistic in ("mean", "var", "skew", "kurt")
]
_LIFE_HISTORY = [
    Measure("longevity", "longevity", "years"),
    Measure("breeder_lifespan", "the lifespan of breeders", "years"),
    Measure("maturity_age", "age at maturity", "years"),
    Measure("generation_time", "generation time", "years"),
    Measure("precocity", "precocity", logarithmic=False),
    Measure("iteroparity", "iteroparity", "entropy, in nats", logarithmic=False),
    Measure("clutch_size", "weighted clutch size", "per time step"),
]
_IN_LUCK_TABLE = [
    *_POPULATION,
    *_MOMENTS,
    *_parts("lifespan", kinds_of("lifespan")),
    *_parts("lro", KINDS),
    *_LIFE_HISTORY,
]
_DRIFT = [
    Measure("demographic_variance", "the demographic variance", "per time step"),
    *(
        Measure(
            f"demographic_variance_{kind}",
            f"{kind} luck in the demographic variance",
            "per time step",
            kind=kind,
        )
        for kind in ("fecundity", "survival", "growth")
    ),
    Measure("ne_over_n", "Ne/N"),
    Measure("ne_over_adults", "Ne/adults"),
    Measure("ne_over_n_stationary", "Ne/N if stationary"),
    Measure("ne_over_adults_stationary", "Ne/adults if stationary"),
    Measure("p_lineage_extinct", "the chance that a newborn's lineage dies out", logarithmic=False),
]
_ELSEWHERE = [
    *_parts("lifespan", tuple(KIND_LABELS)),
    *_parts("lro", tuple(KIND_LABELS)),
    *_parts("lro_raw", tuple(KIND_LABELS)),
    Measure("n_stages", "the number of stages"),
]

MEASURES = {measure.name: measure for measure in _IN_LUCK_TABLE + _DRIFT + _ELSEWHERE}
LUCK_COLUMNS = tuple(measure.name for measure in _IN_LUCK_TABLE)  # in the order of luck.csv
DRIFT_COLUMNS = ("lambda", "generation_time", *(measure.name for measure in _DRIFT))
WITH_DERIVATIVES = tuple(name for name, measure in MEASURES.items() if measure.has_derivatives)

# WITH_DERIVATIVES, short enough for a line of help.
WITH_DERIVATIVES_IN_BRIEF = (
    "lifespan, lro (weighted) or lro_raw with _mean, _var or _skew; a kind of luck, as in "
    "lro_var_survival; p_breed; lambda; or lambda_annual"
)


def label(name: str) -> str:
    """Return a measure's heading, with its unit.

    Examples
    --------
    >>> label("lifespan_var"), label("lro_raw_mean")
    ('Lifespan variance (years²)', 'Mean raw LRO (offspring)')
    """
    return MEASURES[name].label


def short_label(name: str) -> str:
    """Return a measure's heading, without its unit."""
    return MEASURES[name].short_label


def in_words(name: str, with_unit: bool = False) -> str:
    """Return a measure's name as it fits within a sentence."""
    measure = MEASURES[name]
    if with_unit and measure.unit:
        return f"{measure.words} ({measure.unit})"
    return measure.words


def outcome_label(outcome: str) -> str:
    """Return an outcome's heading, such as "Raw LRO (offspring)"."""
    return f"{capitalised(OUTCOMES[outcome])} ({OUTCOME_UNITS[outcome]})"


def rate_label(rate: str) -> str:
    """Return the heading of a vital rate that drives a measure."""
    return _RATE_LABELS.get(rate, rate.capitalize())
