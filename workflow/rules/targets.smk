# What each target builds, given the data that can be had.

import csv
from functools import cache


def study_results(study):
    """Everything that the target of a study's name builds."""
    if study in settings.CASE_STUDIES:
        return case_results(study, lambda source: True)
    options = STUDIES[study]
    tables = ["screening", "funnel", "luck", "distributions", *ANALYSIS_TABLES[options["analysis"]]]
    groups = [group for group in FIGURES.values() if options["analysis"] in group.analyses]
    figures = [name for group in groups for name in group.names]
    if options["uncertainty"]["sample_size"]:
        tables, figures = [*tables, "uncertainty"], [*figures, "uncertainty"]
    return [
        *(f"results/{study}/tables/{name}.csv" for name in tables),
        *(f"results/{study}/figures/{name}.{kind}" for name in figures for kind in ("png", "pdf")),
        f"{WORK}/{study}/count.txt",  # without it, stale batches would go unnoticed
        f"results/{study}/explorer.html",
        f"results/{study}/manifest.json",
    ]


def sources_needed(study):
    """A study's own, and those of its default variants."""
    options = STUDIES[study]
    varied = options["analysis"] == "natural_history"
    others = options["robustness"]["releases"].values() if varied else ()
    return list(dict.fromkeys([*options["sources"], *(name for names in others for name in names)]))


AVAILABILITY = data.Availability(data.finder(SETTINGS["data_dirs"], SETTINGS["download"]))


@cache
def available(source):
    return os.path.exists(*records_of([source])) or AVAILABILITY(SOURCES[source])


@cache
def available_results():
    """What the default target builds. It says so if data are missing."""
    results, short, missing = [], [], {}
    for study in [*STUDIES, *settings.CASE_STUDIES]:
        if study in SETTINGS["skip"] or study == "demo":
            continue
        is_case = study in settings.CASE_STUDIES
        needed = case_sources(study) if is_case else sources_needed(study)
        absent = {source: SOURCES[source] for source in needed if not available(source)}
        if absent:
            short.append(study)
            missing |= absent
        if is_case:
            results += case_results(study, available)
        elif not absent:
            results += study_results(study)
    if missing and workflow.is_main_process:
        logger.warning(AVAILABILITY.advice(missing, short))
    if missing and "demo" in STUDIES and "demo" not in SETTINGS["skip"]:
        results += study_results("demo")
    return results


def default_results(wildcards):
    return ["results/reproduction.csv", *available_results()]


def claimed_tables(wildcards):
    """The available tables that workflow/published.csv refers to."""
    with open(PROJECT / "workflow/published.csv", encoding="utf-8") as file:
        paths = {
            f"results/{row['paper']}/tables/{row['table']}.csv" for row in csv.DictReader(file)
        }
    return sorted(paths.intersection(available_results()))


def case_file(name):
    if own := SETTINGS["cases"].get(name):
        return checked(data.own_files, {"path": own})[0]
    return str(PROJECT / f"workflow/cases/{name}.yaml")


@cache
def case_source(name):
    """The source that a case reads, if any. An optional one is preferred where it is present."""
    parameters = checked(settings.load_yaml, Path(case_file(name)))
    optional = parameters.get("preferred_source")
    return optional if optional in SOURCES and available(optional) else parameters.get("source")


def case_records(name):
    return lambda wildcards: records_of(filter(None, [case_source(name)]))


def case_sources(paper):
    return [source for name in CASES[paper] if (source := case_source(name))]


def case_tables(paper, cases):
    return [f"results/{paper}/tables/{name}.csv" for case in cases for name in CASES[paper][case]]


def case_results(paper, can_be_had):
    cases = [
        name for name in CASES[paper] if not case_source(name) or can_be_had(case_source(name))
    ]
    figures = [
        f"results/{paper}/figures/{name}.{kind}"
        for group in CASE_FIGURES[paper].values()
        if set(group.cases) <= set(cases)
        for name in group.names
        for kind in ("png", "pdf")
    ]
    return [*case_tables(paper, cases), *figures, f"results/{paper}/manifest.json"]


def manifest_sources(study):
    if study in STUDIES:
        return {name: SOURCES[name] for name in sources_needed(study)}
    return {name: SOURCES[name] for name in case_sources(study) if available(name)}


def manifest_settings(study):
    if study in STUDIES:
        return {"study": study, "seed": SETTINGS["seed"], "config": STUDIES[study]}
    files = {name: settings.load_yaml(Path(case_file(name))) for name in CASES[study]}
    return {"study": study, "seed": SETTINGS["seed"], "config": files}
