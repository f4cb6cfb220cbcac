"""Where results go. A study's name may be Snakemake's wildcard."""

from collections.abc import Iterable

WORK = "results/_work"
HEADLINES = f"{WORK}/headlines.txt"
REPRODUCTION = "results/reproduction.csv"
STUDY = "{study}"


def table(name: str, study: str = STUDY) -> str:
    return f"results/{study}/tables/{name}.csv"


def figures(names: Iterable[str], formats: Iterable[str], study: str = STUDY) -> list[str]:
    return [f"results/{study}/figures/{name}.{kind}" for name in names for kind in formats]


def index(study: str | None = None) -> str:
    """Return the results page of a study, or the front page if none is named."""
    return f"results/{study}/index.html" if study else "results/index.html"


def records(*sources: str) -> list[str]:
    """Return the saved collection of each source."""
    return [f"{WORK}/sources/{source}.zip" for source in sources]


def verified(file: str) -> str:
    """Return the checked copy of an entry of `files` in config.yaml."""
    return f"{WORK}/files/{file}"


def kept(study: str = STUDY) -> str:
    return f"{WORK}/{study}/kept.zip"


def restored(study: str) -> str:
    """Return the file that marks a study as started from its stored tables."""
    return f"{WORK}/{study}/restored.txt"


def count(study: str = STUDY) -> str:
    return f"{WORK}/{study}/count.txt"


def batch(table_name: str, span: str = "{start}-{stop}", study: str = STUDY) -> str:
    return f"{WORK}/{study}/{table_name}/{span}.csv"


def batches(table_name: str, study: str, models: int, size: int) -> list[str]:
    """Return a table's parts. A study without models has one too, which holds the header."""
    starts = range(0, max(models, 1), size)
    return [batch(table_name, f"{k}-{min(k + size, models)}", study) for k in starts]
