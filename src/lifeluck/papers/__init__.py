"""A folder for each paper: its worked examples, its figures and its published claims."""

NAMES = (
    "hernandez2024",
    "varas2022",
    "tuljapurkar2020",
    "snyder2016",
    "snyder2018",
    "all_species",  # no paper: our own findings
    "real_lives",  # no paper: the models set against records of individuals
)
