"""Check the configuration, and complete each study from the one that it is `like`."""

import datetime
import difflib
import json
import re
from collections.abc import Mapping
from contextlib import suppress
from copy import deepcopy
from functools import cache
from pathlib import Path
from typing import Any

import jsonschema

from lifeluck.base.errors import InputError
from lifeluck.base.yaml_files import load_yaml
from lifeluck.pipeline.contents import Contents

CONFIG_VERSION = 1
_IN_RESULTS = ("index.html", "reproduction.csv", "snapshot")
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)
Config = dict[str, Any]


def merged(base: Mapping[str, Any], changes: Mapping[str, Any]) -> Config:
    """Return `base` with these changes. Mappings merge key by key, and anything else replaces."""
    result = dict(base)
    for name, value in changes.items():
        if isinstance(value, Mapping) and isinstance(result.get(name), Mapping):
            result[name] = merged(result[name], value)
        else:
            result[name] = value
    return result


def resolve(given: Mapping[str, Any], project: Path, papers: Mapping[str, Contents]) -> Config:
    """Return the settings in force: `given`, over the `config.yaml` that ships in `project`."""
    shipped = load_yaml(project / "config.yaml")
    given = _with_names_as_text(given)
    config = deepcopy(merged(shipped, given))
    # A shipped source that is pointed at other data is replaced whole.
    for name, source in (given.get("sources") or {}).items():
        if isinstance(source, Mapping) and {"path", "simulate"} & source.keys():
            config["sources"][name] = dict(source)
    version = config.get("config_version")
    if isinstance(version, int) and version > CONFIG_VERSION:
        raise InputError(f"config.yaml: config_version {version} needs a newer lifeluck")
    schema = _schema(project, papers)
    _read_literals(config, schema)
    check(config, schema, "config.yaml")
    defaults = _defaults(schema["$defs"]["study"])
    studies = {name: _inherited(config["studies"], name, ()) for name in config["studies"]}
    config["studies"] = {name: merged(defaults, study) for name, study in studies.items()}
    config["sources"] = dict(config["sources"])
    for name, study in config["studies"].items():
        _check_study(name, study, config["sources"], papers)
    examples = [name for name, contents in papers.items() if contents.cases]
    _check_folder_names("studies", list(studies), taken=[*_IN_RESULTS, *examples])
    _check_folder_names("sources", list(config["sources"]), taken=[])
    known = list(dict.fromkeys([*studies, *papers]))
    for name in config["skip"]:
        if name not in known:
            raise InputError(f"config.yaml: skip: {_unknown('study', name, known)}")
    return config


def _with_names_as_text(given: Mapping[str, Any]) -> Config:
    """Turn names such as 2024, which YAML takes for numbers, back into text."""

    def text(name: Any) -> Any:
        if isinstance(name, list):
            return [text(each) for each in name]
        return str(name) if type(name) in (int, float, datetime.date) else name

    config = deepcopy(dict(given))
    for section in ("studies", "sources"):
        if isinstance(config.get(section), Mapping):
            config[section] = {text(name): entry for name, entry in config[section].items()}
    if "skip" in config:
        config["skip"] = text(config["skip"])
    if isinstance(config.get("studies"), Mapping):
        for study in config["studies"].values():
            if isinstance(study, dict):
                study.update({key: text(study[key]) for key in ("like", "sources") if key in study})
    return config


def _check_folder_names(section: str, names: list[str], taken: list[str]) -> None:
    """Refuse names that cannot each have a folder or file of their own, on every system."""
    seen = {name.casefold(): name for name in taken}
    for name in names:
        place = f"config.yaml: {section}.{name}"
        if _WINDOWS_DEVICE.fullmatch(name) or name.endswith("."):
            raise InputError(f"{place}: Windows allows no file of this name. Choose another")
        other = seen.get(name.casefold())
        if other == name:
            raise InputError(f"{place}: lifeluck uses results/{name} itself. Choose another name")
        if other:
            raise InputError(
                f"{place}: the name differs from {other} only in its capitals, so on some "
                "systems the two would share their files. Choose another"
            )
        seen[name.casefold()] = name


def _schema(project: Path, papers: Mapping[str, Contents]) -> Config:
    """Return the schema, with the cases and the analyses that the papers' folders hold."""
    schema = load_yaml(project / "workflow/schemas/config.schema.yaml")
    cases = [case.name for contents in papers.values() for case in contents.cases]
    schema["properties"]["cases"]["properties"] = {name: {"$ref": "#/$defs/text"} for name in cases}
    analyses = [contents.paper.analysis for contents in papers.values() if contents.paper.analysis]
    schema["$defs"]["study"]["properties"]["analysis"]["enum"] = analyses
    return schema


def _read_literals(config: Config, schema: Mapping[str, Any]) -> None:
    """Turn text into the numbers that the schema expects.

    `--config` gives nested values as text, and YAML takes 1e-6 for text.
    """
    for error in list(jsonschema.Draft202012Validator(schema).iter_errors(config)):
        if isinstance(error.instance, str) and error.absolute_path:
            *parents, key = error.absolute_path
            section: Any = config
            for parent in parents:
                section = section[parent]
            with suppress(ValueError):
                section[key] = json.loads(error.instance.lower())


def check(data: Any, schema: Mapping[str, Any], file: str) -> None:
    """Raise an error that names every key at fault."""
    problems = []
    for error in jsonschema.Draft202012Validator(schema).iter_errors(data):
        messages = [error.message]
        if error.validator == "additionalProperties":
            known = list(error.schema.get("properties", ()))
            messages = [_unknown("key", key, known) for key in error.instance if key not in known]
        elif "description" in error.schema:
            messages = [f"{error.instance!r:.80} is not allowed: {error.schema['description']}"]
        place = ".".join(map(str, error.absolute_path))
        problems += [": ".join(filter(None, [file, place, message])) for message in messages]
    if problems:
        raise InputError("\n".join(sorted(problems)))


def _unknown(what: str, name: object, known: list[str]) -> str:
    close = difflib.get_close_matches(str(name), known, 1)
    hint = f"Did you mean '{close[0]}'?" if close else f"Known are: {', '.join(known)}."
    return f"unknown {what} '{name}'. {hint}"


def _defaults(schema: Mapping[str, Any]) -> Config:
    """Return the default of each key that has one in the schema, section by section."""
    defaults = {}
    for name, field in schema["properties"].items():
        if "default" in field:
            defaults[name] = field["default"]
        elif "properties" in field:
            defaults[name] = _defaults(field)
    return defaults


def _inherited(studies: Config, name: str, heirs: tuple[str, ...]) -> Config:
    """Return a study with all that it takes from the one that it is `like`."""
    study = dict(studies[name])
    parent = study.pop("like", None)
    if parent is None:
        return study
    place = f"config.yaml: studies.{name}.like"
    if parent not in studies:
        raise InputError(f"{place}: {_unknown('study', parent, list(studies))}")
    if parent in (name, *heirs):
        raise InputError(f"{place}: these studies are `like` each other in a circle")
    base = _inherited(studies, parent, (name, *heirs))
    if "sources" in study:  # the parent's other releases are no alternative to other sources
        base["robustness"] = base.get("robustness", {}) | {"releases": {}, "more_releases": {}}
    return merged(base, study)


def shipped_options(screening: Mapping[str, Any], project: Path) -> list[str]:
    """Name the screening options that are as in a shipped study, and so are not the user's own."""
    shipped = [study.get("screening", {}) for study in _shipped_studies(project).values()]
    return [
        name
        for name, value in screening.items()
        if any(options.get(name) == value for options in shipped)
    ]


@cache
def _shipped_studies(project: Path) -> Config:
    return load_yaml(project / "config.yaml")["studies"]


def check_target(study: str, taken: list[str]) -> None:
    if study in taken:
        raise InputError(f"config.yaml: studies.{study}: the name is taken by a built-in target")


def _check_study(name: str, study: Config, sources: Config, papers: Mapping[str, Contents]) -> None:
    place = f"config.yaml: studies.{name}"
    check_target(name, ["all", *(paper for paper in papers if papers[paper].cases)])
    if not study["sources"]:
        raise InputError(f"{place}: it has no sources")
    study["sources"] = [_source_name(source, sources, place) for source in study["sources"]]
    for key in ("releases", "more_releases"):
        for release in study["robustness"][key].values():
            for source in release:
                _source_name(source, sources, place)
    study["simulated"] = any("simulate" in sources[source] for source in study["sources"])
    if study["simulated"] and name in papers:
        raise InputError(f"{place}: simulated data may not appear under a paper's name")
    window = study["screening"].get("lambda_range")
    if window and window[0] > window[1]:
        raise InputError(f"{place}.screening.lambda_range: {window[0]} is above {window[1]}")


def _source_name(source: str, sources: Config, place: str) -> str:
    """A study may name a file directly, which then becomes a source named after it."""
    if source in sources:
        return source
    if not Path(source).exists():
        raise InputError(f"{place}: {_unknown('source or file', source, list(sources))}")
    name = "".join(c if c.isalnum() or c in "._-" else "_" for c in Path(source).stem)
    if sources.setdefault(name, {"path": source}) != {"path": source}:
        raise InputError(f"{place}: {source} would be named {name}, like another source")
    return name
