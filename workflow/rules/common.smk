"""Settings, and the helpers that the rules share."""

import csv
import re
import sys
from collections import namedtuple
from functools import cache
from pathlib import Path

PROJECT = Path(str(workflow.current_basedir)).parents[1].resolve()

# Jobs import the code beside this workflow, installed or not.
if (PROJECT / "src/lifeluck").is_dir():
    sys.path.insert(0, str(PROJECT / "src"))
    os.environ["PYTHONPATH"] = os.pathsep.join(
        filter(None, [sys.path[0], os.environ.get("PYTHONPATH")])
    )

from lifeluck.errors import InputError
from lifeluck.pipeline import code, data, integrity, settings
from lifeluck.pipeline.variants import variant_batches


def checked(function, *arguments):
    """Stop with the message alone if the user's input is at fault."""
    try:
        return function(*arguments)
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr, flush=True)
        os._exit(1)  # Snakemake would add a traceback to any exception


SETTINGS = checked(settings.resolve, config, PROJECT)
STUDIES, SOURCES = SETTINGS["studies"], SETTINGS["sources"]
ENVIRONMENT = str(PROJECT / "envs/environment.yaml")
WORK = f"results/{integrity.WORK}"
CHAPTERS = {
    "hernandez2024": "2. Hernández et al. (2024)",
    "varas2022": "3. Varas Enríquez et al. (2022)",
    "tuljapurkar2020": "4. Tuljapurkar et al. (2020)",
    "snyder2016": "5. Snyder and Ellner (2016)",
    "snyder2018": "6. Snyder and Ellner (2018)",
}

if workflow.is_main_process and not workflow.output_settings.dryrun:
    for notice in integrity.set_aside_damaged(Path("results")):
        logger.warning(notice)


onstart:
    integrity.remove_partial_files(Path("results"), Path("resources"))


def one_of(names):
    """A wildcard constraint."""
    return "|".join(map(re.escape, names)) or "(?!)"


def studies_of(*analyses):
    """The studies with one of these analyses; all, if none is named."""
    return [name for name in STUDIES if not analyses or STUDIES[name]["analysis"] in analyses]


def setting(key):
    return lambda wildcards: STUDIES[wildcards.study][key]


def fingerprint(script, *modules):
    """As a parameter, this reruns a job when its script or anything that it imports changes."""
    files = [code.PACKAGE / f"{module}.py" for module in modules]
    return code.fingerprint(PROJECT / f"scripts/{script}.py", *files)


def more_on_retry(amount):
    """The amount at the first attempt, and twice as much at each further one."""
    return lambda wildcards, attempt: amount * 2 ** (attempt - 1)


def chapter(study):
    simulated = study in STUDIES and STUDIES[study]["simulated"]
    return CHAPTERS.get(study, f"7. {study}" + " (simulated data)" * simulated)


def reported(path, captions, study=None):
    """A result, with its caption from workflow/report/<captions>/<its name>.rst."""
    name, is_figure = Path(path).stem, path.endswith(".png")
    return report(
        path,
        caption=f"../report/{captions}/{'figure' if is_figure else 'table'}_{name}.rst",
        category=lambda wildcards: chapter(study or wildcards.study),
        subcategory="Figures" if is_figure else "Tables",
        labels={"name": name},
    )


def table(name):
    return f"results/{{study}}/tables/{name}.csv"


def figure_files(names, captions, study=None):
    folder = f"results/{study or '{study}'}/figures"
    pictures = [reported(f"{folder}/{name}.png", captions, study) for name in names]
    return pictures + [f"{folder}/{name}.pdf" for name in names]


def records_of(sources):
    return [f"{WORK}/sources/{source}.zip" for source in sources]


def exclusion_file(wildcards):
    file = STUDIES.get(wildcards.study, {}).get("screening", {}).get("exclude_file")
    return checked(data.own_files, {"path": file}) if file else []


def batch_files(name):
    """The parts of a table, known once screening has said how many models are kept."""

    def files(wildcards):
        count = int(Path(checkpoints.screen.get(**wildcards).output.size).read_text())
        size = SETTINGS["batch_size"]
        starts = range(0, max(count, 1), size)
        return [f"{WORK}/{wildcards.study}/{name}/{k}-{min(k + size, count)}.csv" for k in starts]

    return files


def variant_batch(wildcards):
    batches = variant_batches(STUDIES[wildcards.study], wildcards.grid == "robustness_full")
    return batches[int(wildcards.batch)]


def variant_files(grid):
    def files(wildcards):
        count = len(variant_batches(STUDIES[wildcards.study], grid == "robustness_full"))
        return [f"{WORK}/{wildcards.study}/{grid}/{batch}.csv" for batch in range(count)]

    return files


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
        short, missing = short + [study] * bool(absent), missing | absent
        results += case_results(study, available) if is_case else study_results(study) * (not absent)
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
        paths = {f"results/{row['paper']}/tables/{row['table']}.csv" for row in csv.DictReader(file)}
    return sorted(paths.intersection(available_results()))


def case_file(name):
    own = SETTINGS["cases"].get(name)
    return checked(data.own_files, {"path": own})[0] if own else str(PROJECT / f"workflow/cases/{name}.yaml")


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
    cases = [name for name in CASES[paper] if not case_source(name) or can_be_had(case_source(name))]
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


wildcard_constraints:
    study=one_of([*STUDIES, *settings.CASE_STUDIES]),
    start=r"\d+",
    stop=r"\d+",
    batch=r"\d+",
    grid="robustness|robustness_full",
