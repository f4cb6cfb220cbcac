"""Which files each target needs, given the settings and the data that are available."""

import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from lifeluck.base.yaml_files import load_yaml
from lifeluck.pipeline import data, paths, stored
from lifeluck.pipeline.contents import Case, Contents, Figure
from lifeluck.pipeline.settings import shipped_options
from lifeluck.pipeline.variants import Variant, variant_sources, variants

# Tables that a study has only under some settings, or on request
OPTIONAL = frozenset({"uncertainty", "robustness_full", "phylogenetic", "phylogenetic_species"})


@dataclass(frozen=True, eq=False)
class Plan:
    """The answers to Snakemake's questions about a run. Asking never changes a later answer.

    Attributes
    ----------
    settings
        The checked configuration.
    papers
        What each paper's folder holds.
    is_available
        Given names under `sources` or `files`, whether all are on disk or can be downloaded.
    project
        The folder of the Snakefile.
    requested
        Returns the rules and files that the command asks for, or none for the default target.
        It is a function because Snakemake tells only after it has read the Snakefile.
    """

    settings: Mapping[str, Any]
    papers: Mapping[str, Contents]
    is_available: Callable[..., bool]
    project: Path
    requested: Callable[[], Sequence[str]] = tuple

    @property
    def studies(self) -> Mapping[str, Any]:
        """The settings of each comparative study."""
        return self.settings["studies"]

    @cached_property
    def examples(self) -> dict[str, Contents]:
        """The papers that consist of worked examples."""
        return {name: contents for name, contents in self.papers.items() if contents.cases}

    @property
    def names(self) -> list[str]:
        return [*self.studies, *self.examples]

    @property
    def formats(self) -> list[str]:
        """The file types of figures. PNG comes first, as the pages need it."""
        return _unique(["png", *self.settings["figures"]["formats"]])

    def contents(self, study: str) -> Contents:
        """Return the paper whose tables and figures a study has."""
        if study in self.examples:
            return self.examples[study]
        analysis = self.studies[study]["analysis"]
        return next(paper for paper in self.papers.values() if paper.paper.analysis == analysis)

    def studies_with(self, table: str) -> list[str]:
        """Return the comparative studies whose analysis makes a table."""
        return [study for study in self.studies if table in self.contents(study).tables]

    def is_simulated(self, study: str) -> bool:
        return study in self.studies and self.studies[study]["simulated"]

    def is_published(self, study: str) -> bool:
        """Return True for a paper's own study, which may be compared with published values."""
        return self.contents(study).name == study

    def label(self, study: str) -> str:
        return f"{study} (simulated data)" if self.is_simulated(study) else study

    # What the command asks for

    @property
    def is_default(self) -> bool:
        return not self.requested() or "all" in self.requested()

    @property
    def takes_stored(self) -> bool:
        """Whether the run sums up all studies, and so takes stored tables for missing data."""
        summaries = (paths.index(), paths.REPRODUCTION)
        return self.is_default or any(target in summaries for target in self.requested())

    @property
    def named(self) -> list[str]:
        """The studies that are asked for by name."""
        return [study for study in self.names if study in self.requested()]

    # Targets

    def default_studies(self) -> list[str]:
        """Return the studies that have data or stored tables, and the demo if data are missing."""
        wanted = self._not_skipped()
        # One question for all the data, so that a dead network costs one wait.
        self.is_available(*(name for study in wanted for name in self.needs(study)))
        found = [study for study in wanted if self.tables(study)]
        # The demo runs the steps of the papers' studies, and so cannot stand in for our findings.
        others = [study for study in wanted if study not in self.studies_with("findings")]
        lacks_sources = any(not self.is_available(*self.sources(study)) for study in others)
        if lacks_sources and "demo" in self.studies and "demo" not in self.settings["skip"]:
            found.append("demo")
        return found

    def _not_skipped(self) -> list[str]:
        return [name for name in self.names if name not in (*self.settings["skip"], "demo")]

    def default_target(self) -> list[str]:
        results = [path for study in self.default_studies() for path in self.results(study)]
        return [*results, paths.REPRODUCTION, paths.index()]

    def named_target(self, study: str) -> list[str]:
        """Return a study's files and its sources, so that a missing source is an error."""
        self.is_available(*self.needs(study))
        by_name = replace(self, requested=lambda: [study])
        return [*paths.records(*self.sources(study)), *by_name.results(study), paths.index(study)]

    def absent(self, study: str) -> list[str]:
        return [name for name in self.needs(study) if not self.is_available(name)]

    def missing(self, studies: Iterable[str] | None = None) -> dict[str, list[str]]:
        """Return, by study, the absent data that cost it results. The default is all studies."""
        found = {}
        for study in self._not_skipped() if studies is None else studies:
            names = [name for name in self.absent(study) if name not in self.used(study)]
            if names:
                found[study] = names
        return found

    def with_all_data(self) -> "Plan":
        return replace(self, is_available=lambda *names: True)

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
        """Return the names of the tables that a study gets in this run."""
        if study in self.examples:
            return [name for case in self._cases_to_run(study) for name in case.tables]
        has_input = self.is_available(*self.sources(study)) or self.is_stored(study)
        if not has_input and study not in self.named:
            return []
        options = self.studies[study]
        left_out = set(OPTIONAL)
        if options["uncertainty"]["sample_size"]:
            left_out -= {"uncertainty"}
        if options["tree"] and self.is_available(options["tree"]):
            left_out -= {"phylogenetic", "phylogenetic_species"}
        return [name for name in self.contents(study).tables if name not in left_out]

    def _cases_to_run(self, study: str) -> list[Case]:
        """A paper that is asked for by name insists on its sources, and on running some case."""
        cases = self.examples[study].cases
        with_files = [case for case in cases if self.is_available(*self.given_files(case).values())]
        if study in self.named:
            return with_files or list(cases)
        return [case for case in with_files if self.is_available(*self.case_sources(case))]

    def figures(self, study: str) -> list[Figure]:
        """Return the figures that have all their tables and files."""
        contents = self.contents(study)
        tables = set(self.tables(study))
        files = {key for case in contents.cases for key in self.given_files(case)}
        return [
            figure
            for figure in contents.figures
            if tables.issuperset(figure.tables) and files.issuperset(figure.files)
        ]

    def claimed_tables(self) -> list[str]:
        """Return the default target's tables that published claims may refer to."""
        studies = [study for study in self.default_studies() if study in self.papers]
        return [path for study in studies for path in self.table_files(study)]

    def claims(self, *papers: str) -> list[str]:
        """Return the claims files of these papers. The default is all papers."""
        files = [self.papers[name].claims for name in papers or self.papers]
        return [str(file) for file in files if file.exists()]

    # Stored tables

    def storable(self) -> dict[str, list[str]]:
        """Return the per-model tables of each comparative paper."""
        studies = [study for study in self.studies if self.is_published(study)]
        return {study: stored.tables(self.contents(study).tables) for study in studies}

    def provenance(self, study: str) -> str:
        sources = {name: self.settings["sources"][name] for name in self.all_sources(study)}
        return stored.provenance(self.studies[study], sources)

    def is_stored(self, study: str) -> bool:
        """Return True if a study starts from its stored tables.

        A run that asks for single files takes them only if an earlier default run did.
        """
        return (
            study in self.storable()
            and study not in self.named
            and (self.takes_stored or Path(paths.restored(study)).exists())
            and not self.is_available(*self.sources(study))
            and stored.made_with(self.project, study) == json.loads(self.provenance(study))
        )

    def restored_studies(self) -> list[str]:
        """Return the studies whose stored tables this run's targets are made from."""
        asked = self._not_skipped() if self.takes_stored else []
        for study in self.studies:
            if any(target.startswith(f"results/{study}/") for target in self.requested()):
                asked.append(study)
        return [study for study in _unique(asked) if self.is_stored(study)]

    def stored_files(self, study: str) -> list[str]:
        """Return a study's stored tables if it starts from them, and else a file that is absent."""
        if not self.is_stored(study):
            return [f"{paths.WORK}/{study}/stored tables that do not apply"]
        return [str(self.project / stored.table(study, name)) for name in self.storable()[study]]

    # Inputs

    def sources(self, study: str) -> list[str]:
        """Return the sources without which a study, or one of its cases, has no results."""
        if study in self.studies:
            return self.studies[study]["sources"]
        return [name for case in self.examples[study].cases for name in self.case_sources(case)]

    def variants(self, study: str, full: bool = False, possible: bool = False) -> list[Variant]:
        """Return a study's variants; if `possible`, only those whose releases are available."""
        if possible:
            return variants(self.studies[study], full, self.is_available)
        return variants(self.studies[study], full)

    def variant_records(self, study: str, full: bool = False) -> list[str]:
        return paths.records(*variant_sources(self.variants(study, full, possible=True)))

    def summarised(self, study: str) -> list[str]:
        """Return the tables that a study's summary is made from."""
        return list(self._tables_among(study, "environments", "raw_luck").values())

    def explored(self, study: str) -> dict[str, str]:
        """Return the tables that a study's explorer shows, by name."""
        return self._tables_among(study, "drift", "raw_luck", "clutch_laws")

    def _tables_among(self, study: str, *optional: str) -> dict[str, str]:
        """Return the per-model tables that all studies have, and those of `optional` it has."""
        names = ["luck", "screening", "flags", "distributions"]
        names += [name for name in optional if name in self.contents(study).tables]
        return {name: paths.table(name, study) for name in names}

    def all_sources(self, study: str) -> list[str]:
        """Return a study's sources, and the other releases that its default variants use."""
        names = list(self.sources(study))
        if "robustness" in self.contents(study).paper.tables:
            names += variant_sources(self.variants(study))
        return _unique(names)

    def all_files(self, study: str) -> list[str]:
        """Return the data of a study that are not models: field records, or a phylogeny."""
        contents = self.contents(study)
        names = [file for case in contents.cases for file in self.case_files(case).values()]
        if "phylogenetic" in contents.paper.tables and self.studies[study]["tree"]:
            names.append(self.studies[study]["tree"])
        return _unique(names)

    def needs(self, study: str) -> list[str]:
        """Return every source and file that some default result of a study is made from."""
        return [*self.all_sources(study), *self.all_files(study)]

    def file(self, name: str | None) -> list[str]:
        """Return the path of an entry of `files` or of a user's own file; nothing for no name."""
        if not name:
            return []
        if name in self.settings["files"]:
            return [paths.verified(name)]
        return data.own_files({"path": name})

    def tree(self, study: str) -> list[str]:
        return self.file(self.studies[study]["tree"])

    def exclusions(self, study: str) -> list[str]:
        if study not in self.studies:
            return []
        return self.file(self.studies[study]["screening"].get("exclude_file"))

    def shipped_options(self, study: str) -> list[str]:
        """Return the screening options that a study inherits, which need not fit its records."""
        return shipped_options(self.studies[study]["screening"], self.project)

    # Worked examples

    def case_file(self, case: Case) -> str:
        """Return a case's parameter file: the user's own, or the one that is shipped."""
        own = self.file(self.settings["cases"].get(case.name))
        return own[0] if own else str(case.module.with_suffix(".yaml"))

    def parameters(self, case: Case) -> Mapping[str, Any]:
        values = self._parameters_by_case[case.name]
        return values if isinstance(values, Mapping) else {}  # its job says what is wrong

    @cached_property
    def _parameters_by_case(self) -> dict[str, Any]:
        cases = [case for contents in self.examples.values() for case in contents.cases]
        return {case.name: load_yaml(Path(self.case_file(case))) for case in cases}

    def case_sources(self, case: Case) -> list[str]:
        """Return the source that a case reads, if any. A preferred one is used where present."""
        parameters = self.parameters(case)
        preferred = parameters.get("preferred_source")
        if preferred and preferred in self.settings["sources"] and self.is_available(preferred):
            return [preferred]
        return [parameters["source"]] if parameters.get("source") else []

    def case_files(self, case: Case) -> dict[str, str]:
        return self.parameters(case).get("files") or {}

    def given_files(self, case: Case) -> dict[str, str]:
        """Return the files that a case runs on. A partial case takes those that are available."""
        files = self.case_files(case)
        if not case.partial:
            return files
        return {key: name for key, name in files.items() if self.is_available(name)} or files

    def case_paths(self, case: Case) -> list[str]:
        return [self.file(name)[0] for name in self.given_files(case).values()]

    # The manifest

    def used(self, study: str) -> dict[str, Mapping[str, Any]]:
        """Return the sources behind a study's results, also if by way of stored tables."""
        return {
            name: self.settings["sources"][name]
            for name in self.all_sources(study)
            if self.is_stored(study) or self.is_available(name)
        }

    def other_files(self, study: str) -> list[str]:
        files = self.exclusions(study)
        for name in self.all_files(study):
            if self.is_available(name):
                files += self.file(name)
        return files

    def checksums(self, study: str) -> list[str]:
        """Return the checksums of the user's own files that a study reads."""
        files = [file for source in self.used(study).values() for file in data.own_files(source)]
        return data.digest([*files, *self.other_files(study)])

    def about(self, study: str) -> dict[str, Any]:
        cases = {case.name: self.parameters(case) for case in self.contents(study).cases}
        return {
            "study": study,
            "seed": self.settings["seed"],
            "stored": self.is_stored(study),
            "config": self.studies.get(study, cases),
        }


def _unique(names: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(names))
