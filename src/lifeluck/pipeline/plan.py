"""Which files each target needs, given the settings and the data that can be had."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from itertools import filterfalse
from pathlib import Path
from typing import Any

from lifeluck.base.yaml_files import load_yaml
from lifeluck.pipeline import data, paths, stored
from lifeluck.pipeline.contents import Case, Contents, Figure
from lifeluck.pipeline.variants import Variant, variant_sources, variants

# Tables that a study has only under some settings, or on request
OPTIONAL = frozenset({"uncertainty", "robustness_full", "phylogenetic", "phylogenetic_species"})


@dataclass(frozen=True)
class Drawing:
    """Figures that share a job, as starting one takes seconds."""

    name: str
    paper: str
    studies: list[str]
    figures: list[Figure]

    @property
    def tables(self) -> list[str]:
        return sorted({name for figure in self.figures for name in figure.tables})

    @property
    def modules(self) -> list[Path]:
        return sorted({figure.module for figure in self.figures})


class Plan:
    """`can_be_had` says whether entries of `sources` or `files` are present or downloadable."""

    def __init__(
        self,
        settings: Mapping[str, Any],
        papers: Mapping[str, Contents],
        can_be_had: Callable[..., bool],
        project: Path,
    ) -> None:
        self.settings, self.papers, self.can_be_had = settings, papers, can_be_had
        self.studies, self.project = settings["studies"], project
        # What Snakemake has asked for so far: the default target, studies by name, stored tables
        self.is_default = self.takes_stored = False
        self.named: list[str] = []
        self.restored: list[str] = []
        self._load_yaml = cache(load_yaml)
        self.examples = {name: held for name, held in papers.items() if held.cases}
        self.names = [*self.studies, *self.examples]
        self.formats = list(dict.fromkeys(["png", *settings["figures"]["formats"]]))

    def contents(self, study: str) -> Contents:
        """The paper whose tables and figures a study has."""
        if study in self.examples:
            return self.examples[study]
        analysis = self.studies[study]["analysis"]
        return next(held for held in self.papers.values() if held.paper.analysis == analysis)

    def is_simulated(self, study: str) -> bool:
        return study in self.studies and self.studies[study]["simulated"]

    def is_published(self, study: str) -> bool:
        """Whether a study is a paper's own, which published values may stand beside."""
        return self.contents(study).name == study

    # Targets

    def default_studies(self) -> list[str]:
        """Those whose data or stored tables can be had, and the demo if a database cannot."""
        self.takes_stored = True
        wanted = self._wanted()
        self.can_be_had(*(name for study in wanted for name in self.needs(study)))  # all at once
        found = [study for study in wanted if self.tables(study)]
        if "demo" in self.studies and "demo" not in self.settings["skip"]:
            found += ["demo"] * any(not self.can_be_had(*self.sources(study)) for study in wanted)
        return found

    def _wanted(self) -> list[str]:
        return [name for name in self.names if name not in (*self.settings["skip"], "demo")]

    def default_target(self) -> list[str]:
        self.is_default = True
        results = [path for study in self.default_studies() for path in self.results(study)]
        return [*results, "results/reproduction.csv", paths.index()]

    def named_target(self, study: str) -> list[str]:
        """With the study's sources, so that stored tables cannot stand in for them."""
        self.named += [study] * (study not in self.named)
        self.can_be_had(*self.needs(study))
        return [*paths.records(*self.sources(study)), *self.results(study), paths.index(study)]

    def absent(self, study: str) -> list[str]:
        return [name for name in self.needs(study) if not self.can_be_had(name)]

    def missing(self, studies: Iterable[str] | None = None) -> dict[str, list[str]]:
        """The data for want of which results are left out, by study. By default, of all."""
        lacking = {
            study: [n for n in self.absent(study) if n not in self.used(study)]
            for study in (self._wanted() if studies is None else studies)
        }
        return {study: names for study, names in lacking.items() if names}

    def with_all_data(self) -> "Plan":
        return Plan(self.settings, self.papers, lambda *names: True, self.project)

    def results(self, study: str) -> list[str]:
        files = self.table_files(study)
        files += paths.figures([figure.name for figure in self.figures(study)], self.formats, study)
        if study in self.studies:
            files.append(f"results/{study}/explorer.html")
            if not self.is_stored(study):  # without the count, stale batches would go unnoticed
                files.append(paths.count(study))
        return [*files, f"results/{study}/manifest.json"]

    def table_files(self, study: str) -> list[str]:
        return [paths.table(name, study) for name in self.tables(study)]

    def tables(self, study: str) -> list[str]:
        """A study that is asked for by name insists on its sources, and on having some table."""
        held, by_name = self.contents(study), study in self.named
        if study in self.examples:
            cases = [
                case
                for case in held.cases
                if self.can_be_had(*self.given_files(case).values())
                and (by_name or self.can_be_had(*self.case_sources(case)))
            ]
            cases = list(held.cases) if by_name and not cases else cases
            return [name for case in cases for name in case.tables]
        if not (by_name or self.can_be_had(*self.sources(study)) or self.is_stored(study)):
            return []
        options, wanted = self.studies[study], set()
        if options["uncertainty"]["sample_size"]:
            wanted |= {"uncertainty"}
        if options["tree"] and self.can_be_had(options["tree"]):
            wanted |= {"phylogenetic", "phylogenetic_species"}
        return [name for name in held.tables if name not in OPTIONAL - wanted]

    def figures(self, study: str) -> list[Figure]:
        tables = set(self.tables(study))
        held = self.contents(study)
        files = {key for case in held.cases for key in self.given_files(case)}
        return [f for f in held.figures if tables >= set(f.tables) and files >= set(f.files)]

    def claimed_tables(self) -> list[str]:
        """The default target's tables of the papers themselves."""
        studies = [study for study in self.default_studies() if study in self.papers]
        return [path for study in studies for path in self.table_files(study)]

    def claims(self, *papers: str) -> list[str]:
        """Of these papers; by default, of all."""
        files = [self.papers[name].claims for name in papers or self.papers]
        return [str(file) for file in files if file.exists()]

    # Stored tables

    def storable(self) -> dict[str, list[str]]:
        """The per-model tables of each comparative paper."""
        studies = filter(self.is_published, self.studies)
        return {study: stored.tables(self.contents(study).tables) for study in studies}

    def provenance(self, study: str) -> str:
        sources = {name: self.settings["sources"][name] for name in self.all_sources(study)}
        return stored.provenance(self.studies[study], sources)

    def is_stored(self, study: str) -> bool:
        """Whether the study starts from its stored tables. A single file may, once the default
        target has done so."""
        return (
            study in self.storable()
            and study not in self.named
            and (self.takes_stored or Path(paths.restored(study)).exists())
            and not self.can_be_had(*self.sources(study))
            and stored.made_with(self.project, study) == json.loads(self.provenance(study))
        )

    def stored_files(self, study: str) -> list[str]:
        """A file that does not exist, unless the study starts from them."""
        if not self.is_stored(study):
            return [f"{paths.WORK}/{study}/stored tables that do not apply"]
        self.restored += [study] * (study not in self.restored)
        return [str(self.project / stored.table(study, name)) for name in self.storable()[study]]

    # Jobs

    def drawings(self, at_hand: Callable[[str], bool] = lambda name: False) -> Iterator[Drawing]:
        """Figures are apart where they need data that others do not, unless those are `at_hand`.
        Those of a comparative study are also apart by module, as they are more work."""
        for paper, held in self.papers.items():
            studies = [study for study in self.names if self.contents(study) is held]
            groups: dict[object, list[Figure]] = {}
            for figure in held.figures:
                doubtful = frozenset(filterfalse(at_hand, self._data(held, figure)))
                own = (figure.module, OPTIONAL.intersection(figure.tables))
                groups.setdefault(doubtful if held.cases else own, []).append(figure)
            for figures in groups.values():
                yield Drawing(f"draw_{paper}_{figures[0].name}", paper, studies, figures)

    def _data(self, held: Contents, figure: Figure) -> Iterator[str]:
        """The sources and files of a figure's cases. Of a partial case, those that it names."""
        for case in held.cases:
            if case.tables.keys() & set(figure.tables):
                yield from filter(None, [self._parameters(case).get("source")])
                files = self.case_files(case)
                yield from [files[key] for key in figure.files if key in files] or files.values()

    # Inputs

    def sources(self, study: str) -> list[str]:
        """Those without which a study, or one of its cases, has no results."""
        if study in self.studies:
            return self.studies[study]["sources"]
        return [name for case in self.examples[study].cases for name in self.case_sources(case)]

    def variants(self, study: str, full: bool = False, possible: bool = False) -> list[Variant]:
        """All of a study's, or only the `possible` ones, whose releases can be had."""
        return variants(self.studies[study], full, self.can_be_had if possible else lambda _: True)

    def variant_records(self, study: str, full: bool = False) -> list[str]:
        return paths.records(*variant_sources(self.variants(study, full, possible=True)))

    def summarised(self, study: str) -> list[str]:
        names = ["luck", "screening", "flags", "distributions"]
        names += {"environments"} & self.contents(study).tables.keys()
        return [paths.table(name, study) for name in names]

    def all_sources(self, study: str) -> list[str]:
        """Also the other releases of its default variants."""
        varied = "robustness" in self.contents(study).paper.tables
        others = variant_sources(self.variants(study)) if varied else []
        return list(dict.fromkeys([*self.sources(study), *others]))

    def all_files(self, study: str) -> list[str]:
        held = self.contents(study)
        names = [file for case in held.cases for file in self.case_files(case).values()]
        if "phylogenetic" in held.paper.tables and self.studies[study]["tree"]:
            names.append(self.studies[study]["tree"])
        return list(dict.fromkeys(names))

    def needs(self, study: str) -> list[str]:
        """Every source and file that some default result of a study is made from."""
        return [*self.all_sources(study), *self.all_files(study)]

    def file(self, name: str | None) -> list[str]:
        """An entry of `files`, a user's own file, or none."""
        if name and name in self.settings["files"]:
            return [paths.verified(name)]
        return data.own_files({"path": name}) if name else []

    def tree(self, study: str) -> list[str]:
        return self.file(self.studies[study]["tree"])

    def exclusions(self, study: str) -> list[str]:
        return self.file(self.studies.get(study, {}).get("screening", {}).get("exclude_file"))

    def case_file(self, case: Case) -> str:
        own = self.file(self.settings["cases"].get(case.name))
        return own[0] if own else str(case.module.with_suffix(".yaml"))

    def _parameters(self, case: Case) -> Mapping[str, Any]:
        values = self._load_yaml(Path(self.case_file(case)))
        return values if isinstance(values, Mapping) else {}  # its job says what is wrong

    def case_sources(self, case: Case) -> list[str]:
        """The source that a case reads, if any. An optional one is preferred where present."""
        parameters = self._parameters(case)
        optional = parameters.get("preferred_source")
        if optional and optional in self.settings["sources"] and self.can_be_had(optional):
            return [optional]
        return [parameters["source"]] if parameters.get("source") else []

    def case_files(self, case: Case) -> dict[str, str]:
        return self._parameters(case).get("files") or {}

    def given_files(self, case: Case) -> dict[str, str]:
        files = self.case_files(case)
        return {k: n for k, n in files.items() if not case.partial or self.can_be_had(n)} or files

    def case_paths(self, case: Case) -> list[str]:
        return [self.file(name)[0] for name in self.given_files(case).values()]

    # The manifest

    def used(self, study: str) -> dict[str, Mapping[str, Any]]:
        """The sources that a study's results are made from, if only by way of stored tables."""
        return {
            name: self.settings["sources"][name]
            for name in self.all_sources(study)
            if self.is_stored(study) or self.can_be_had(name)
        }

    def other_files(self, study: str) -> list[str]:
        found = [path for n in self.all_files(study) if self.can_be_had(n) for path in self.file(n)]
        return [*self.exclusions(study), *found]

    def checksums(self, study: str) -> list[str]:
        """Of the user's own files."""
        files = [file for source in self.used(study).values() for file in data.own_files(source)]
        return data.digest([*files, *self.other_files(study)])

    def about(self, study: str) -> dict[str, Any]:
        cases = {case.name: self._parameters(case) for case in self.contents(study).cases}
        config = self.studies.get(study, cases)
        return {
            "study": study,
            "seed": self.settings["seed"],
            "stored": self.is_stored(study),
            "config": config,
        }
