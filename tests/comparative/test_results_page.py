"""docs/results.md explains every column of every table of a study."""

import re
from fnmatch import fnmatchcase

from support import ROOT, studies
from support.figure_tables import study_tables

from lifeluck.base.tidy import write_table
from lifeluck.comparative import drivers, treatments
from lifeluck.comparative.bootstrap import Bootstrap
from lifeluck.comparative.integration import integration_effect
from lifeluck.comparative.make_up import make_up
from lifeluck.comparative.model_sets import changes
from lifeluck.comparative.phylogenetic import matched_species, phylogenetic
from lifeluck.comparative.regressions import mixed_models
from lifeluck.comparative.robustness import robustness
from lifeluck.comparative.shares import quantiles
from lifeluck.comparative.stochasticity import variance_components
from lifeluck.papers.catalogue import papers
from lifeluck.pipeline.variants import variants
from lifeluck.screening.settings import Screening


def expanded(pattern):
    if not (choice := re.search(r"{(.*?)}", pattern)):
        return [pattern]
    before, after = pattern[: choice.start()], pattern[choice.end() :]
    return [name for part in choice[1].split(",") for name in expanded(before + part + after)]


def documented():
    """The patterns in the first cells of each section's rows, by the section's heading."""
    sections = re.split(r"^#+ (.*)$", (ROOT / "docs/results.md").read_text(), flags=re.M)[1:]
    return {
        name.removesuffix(".csv"): [
            column
            for cell in re.findall(r"^\|(.*?)\|", text, re.M)
            for pattern in re.findall("`(.*?)`", cell)
            for column in expanded(pattern)
        ]
        for heading, text in zip(sections[::2], sections[1::2], strict=True)
        for name in heading.split(", ")
    }


def every_table(folder):
    records, settings, draws = studies.records(3), Screening(), Bootstrap(10, 0)
    made = study_tables(records)
    luck, alternatives = made["luck"], {"offspring": ["raw"], "clutch_size": ["raw"]}
    grid = variants(studies.study(longevity=["breeder_lifespan"], **alternatives), False)
    grid = [variant | {"lambda_range": None, "immortality": "ignore"} for variant in grid]
    made["variant_luck"] = changes(lambda _: records, luck, grid, settings)
    made["robustness"] = made["robustness_full"] = robustness(
        luck, made["variant_luck"], grid, draws
    )
    made["drivers"] = drivers.drivers([record.model() for record in records])
    write_table(made["drivers"], folder / "drivers.csv")
    made["driver_species"] = drivers.by_species(
        luck, drivers.read_elasticities(folder / "drivers.csv")
    )
    made["treatments"] = treatments.treatments(records.copy, settings)
    made["treatment_species"] = treatments.by_species(made["treatments"])
    return made | {
        "driver_summary": drivers.summary(made["driver_species"], draws),
        "treatment_summary": treatments.summary(made["treatment_species"], draws),
        "ipm_integration": integration_effect(records, settings),
        "make_up": make_up(luck, draws),
        "mixed_models": mixed_models(luck, "order", draws),
        "phylogenetic": phylogenetic(luck, []),
        "phylogenetic_species": matched_species(luck, []),
        "quantiles": quantiles(luck),
        "table4": variance_components(made["outcomes"], draws),
    }


def test_no_column_is_undocumented(tmp_path):
    patterns, tables = documented(), every_table(tmp_path)
    assert set(tables) == {n for held in papers().values() for n in held.paper.tables}
    missing = [
        (name, column)
        for name, table in tables.items()
        for column in table
        if not any(
            fnmatchcase(column, p) for p in patterns[name] + patterns["Columns that tables share"]
        )
    ]
    assert missing == []
