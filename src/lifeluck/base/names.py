"""What result columns are called in figures, with their units."""

LABELS = {
    "lifespan_var": "Lifespan variance (years²)",
    "lro_var": "LRO variance (offspring²)",
    "lifespan_skew": "Lifespan skewness",
    "lro_skew": "LRO skewness",
    "lro_raw_var": "Raw LRO variance (offspring²)",
    "lro_raw_skew": "Raw LRO skewness",
    "longevity": "Longevity (years)",
    "maturity_age": "Age at maturity (years)",
    "generation_time": "Generation time (years)",
    "precocity": "Precocity",
    "iteroparity": "Iteroparity (nats)",
    "clutch_size": "Clutch size (offspring a step)",
    "lambda": "Growth rate λ (a step)",
    "n_stages": "Number of stages",
}
LINEAR = ("precocity", "iteroparity", "lambda")  # these can be 0 or less, or barely vary


def short(column: str) -> str:
    return LABELS[column].partition(" (")[0]
