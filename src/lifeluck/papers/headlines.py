"""Read a paper's `headlines.yaml`: its question, and the findings that the front page shows."""

from dataclasses import dataclass, field
from pathlib import Path

from lifeluck.base.errors import InputError
from lifeluck.base.yaml_files import load_yaml


@dataclass(frozen=True)
class Headline:
    """A main finding. Its numbers are fields that are looked up, as in a figure's finding."""

    figure: str  # the figure that holds the evidence, to which the headline links
    title: str
    sentence: str
    against_null: str = ""  # what a null model or a placebo gives
    assumes: str = ""
    bars: dict[str, str] = field(default_factory=dict)  # a label and a field for each bar


def read_headlines(folder: Path) -> tuple[str, list[Headline]]:
    """Return a paper's question and its headlines. A paper may have neither."""
    path = folder / "headlines.yaml"
    if not path.exists():
        return "", []
    content = load_yaml(path)
    try:
        headlines = [Headline(**entry) for entry in content.pop("headlines", [])]
    except TypeError as error:
        raise InputError(f"{path}: a headline has the wrong keys ({error})") from None
    question = content.pop("question", "")
    if content:
        raise InputError(f"{path}: {', '.join(content)} is unknown. Use question and headlines")
    return question, headlines
