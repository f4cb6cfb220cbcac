"""docs/results.md explains every column of every table of a study."""

from support import studies
from support.columns import undocumented
from support.figure_tables import study_tables

from lifeluck.base.tidy import write_table
from lifeluck.comparative import drivers, treatments
from lifeluck.comparative.bootstrap import Bootstrap
from lifeluck.comparative.clutch_laws import clutch_laws, raw_luck
from lifeluck.comparative.demographic_outcomes import variance_components
from lifeluck.comparative.drift import drift_tables
from lifeluck.comparative.findings import findings
from lifeluck.comparative.given_mean import given_mean
from lifeluck.comparative.ipm_integration import integration_effect
from lifeluck.comparative.make_up import make_up
from lifeluck.comparative.phylogenetic_regression import matched_species, phylogenetic
from lifeluck.comparative.regressions import mixed_models
from lifeluck.comparative.robustness import robustness
from lifeluck.comparative.shares import quantiles
from lifeluck.comparative.treatment_pairs import treatment_pairs
from lifeluck.comparative.variant_luck import changes
from lifeluck.comparative.years import years
from lifeluck.papers.catalogue import papers
from lifeluck.pipeline.variants import variants
from lifeluck.screening.settings import Screening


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
    models = [record.model() for record in records]
    made |= drift_tables(models) | {"clutch_laws": clutch_laws(models)}
    made["years"] = years(records, set(), settings, 3, 0)
    made["treatment_pairs"] = treatment_pairs(records, settings)
    return made | {
        "findings": findings(made, draws),
        "given_mean": given_mean(luck, draws),
        "raw_luck": raw_luck(models),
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
    tables = every_table(tmp_path)
    assert set(tables) == {n for held in papers().values() for n in held.paper.tables}
    assert undocumented(tables) == []
