# Settings, and the helpers that the rules share.

import re
from collections import namedtuple

from lifeluck.pipeline import data, integrity
from lifeluck.pipeline.variants import variant_batches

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


def batch_minutes(for_a_thousand):
    return more_on_retry(for_a_thousand * max(SETTINGS["batch_size"] // 1000, 1))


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
        count = int(Path(checkpoints.count_kept.get(**wildcards).output[0]).read_text())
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


wildcard_constraints:
    study=one_of([*STUDIES, *settings.CASE_STUDIES]),
    start=r"\d+",
    stop=r"\d+",
    batch=r"\d+",
    grid="robustness|robustness_full",
