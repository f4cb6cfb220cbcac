"""Which figures are drawn by the same job. Starting a job that draws takes about two seconds."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from lifeluck.pipeline.contents import Contents, Figure
from lifeluck.pipeline.plan import OPTIONAL, Plan


@dataclass(frozen=True)
class FigureJob:
    """Figures of one paper that are drawn together, for any of `studies`."""

    paper: str
    studies: list[str]
    figures: list[Figure]

    @property
    def name(self) -> str:
        return f"draw_{self.paper}_{self.figures[0].name}"

    @property
    def tables(self) -> list[str]:
        return sorted({name for figure in self.figures for name in figure.tables})

    @property
    def modules(self) -> list[Path]:
        return sorted({figure.module for figure in self.figures})


def figure_jobs(plan: Plan, is_on_disk: Callable[[str], bool]) -> list[FigureJob]:
    """Group figures into jobs by the data that they need.

    A job draws all its figures or none, so figures share one only if they cannot lack different
    data. `is_on_disk` tells which sources and files are certain to be there.
    """
    jobs = []
    for paper, contents in plan.papers.items():
        studies = [study for study in plan.names if plan.contents(study) is contents]
        groups: dict[object, list[Figure]] = {}
        for figure in contents.figures:
            key: object
            if contents.cases:
                needed = _data_of(plan, contents, figure)
                key = frozenset(name for name in needed if not is_on_disk(name))
            else:  # The paper's own figures and ours are two jobs, which can run side by side.
                key = (figure.new, OPTIONAL.intersection(figure.tables))
            groups.setdefault(key, []).append(figure)
        jobs += [FigureJob(paper, studies, figures) for figures in groups.values()]
    return jobs


def _data_of(plan: Plan, contents: Contents, figure: Figure) -> list[str]:
    """Return the sources and files behind a figure of a worked example."""
    names = []
    for case in contents.cases:
        if set(case.tables).isdisjoint(figure.tables):
            continue
        source = plan.parameters(case).get("source")
        if source:
            names.append(source)
        files = plan.case_files(case)
        chosen = [files[key] for key in figure.files if key in files]
        names += chosen or files.values()
    return names
