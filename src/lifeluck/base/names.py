"""What result columns are called in figures, with their units."""

LABELS = {
    "lifespan_var": "Lifespan variance (years²)",
    "lro_var": "Weighted LRO variance (offspring²)",
    "lifespan_skew": "Lifespan skewness",
    "lro_skew": "Weighted LRO skewness",
    "lro_raw_var": "Raw LRO variance (offspring²)",
    "lro_raw_skew": "Raw LRO skewness",
    "lifespan_mean": "Mean lifespan (years)",
    "lro_mean": "Mean weighted LRO (offspring)",
    "lro_raw_mean": "Mean raw LRO (offspring)",
    "longevity": "Longevity (years)",
    "maturity_age": "Age at maturity (years)",
    "generation_time": "Generation time (years)",
    "precocity": "Precocity",
    "iteroparity": "Iteroparity (entropy, in nats)",
    "clutch_size": "Weighted clutch size (per time step)",
    "lambda": "Growth rate λ (per time step)",
    "n_stages": "Number of stages",
}
LUCKS = {
    "birth": "Birth-state luck",
    "survival": "Survival luck",
    "growth": "Growth luck",
    "fecundity": "Fecundity luck",
    "environment": "Environment luck",
}
LINEAR = ("precocity", "iteroparity", "lambda")  # these can be 0 or less, or barely vary


def short(column: str) -> str:
    """A column's label without its unit."""
    return LABELS[column].partition(" (")[0]
