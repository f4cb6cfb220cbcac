"""The measures that have derivatives, and the rates that drive them, in words."""

from lifeluck.base.names import LUCKS

OUTCOMES = {"lifespan": "lifespan", "lro_raw": "raw LRO", "lro": "weighted LRO"}
_STATISTICS = {"mean": "mean {}", "var": "{} variance", "skew": "{} skewness"}
_OTHERS = {
    "p_breed": "the chance of ever breeding",
    "lambda": "the growth rate λ",
    "lambda_annual": "the annual growth rate",
}
_RATES = {"birth": "Birth distribution", "clutch": "Clutch law"}


def described(measure: str, with_unit: bool = False) -> str:
    """A measure in words that fit within a sentence."""
    if measure in _OTHERS:
        return _OTHERS[measure]
    outcome = next(name for name in OUTCOMES if measure.startswith(name))
    statistic, _, kind = measure.removeprefix(f"{outcome}_").partition("_")
    words = _STATISTICS[statistic].format(OUTCOMES[outcome])
    if kind:
        words = f"{LUCKS[kind].lower()} in {words}"
    unit = ("years" if outcome == "lifespan" else "offspring") + "²" * (statistic == "var")
    return f"{words} ({unit})" if with_unit and statistic != "skew" else words


def rate_name(rate: str) -> str:
    return _RATES.get(rate, rate.capitalize())
