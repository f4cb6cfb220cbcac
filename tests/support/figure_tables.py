"""The tables of a small comparative study, made without the workflow."""

from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd

from lifeluck.base.tidy import read_table, write_table
from lifeluck.comparative import demographic_outcomes, shares
from lifeluck.comparative.bootstrap import Bootstrap
from lifeluck.comparative.clutch_laws import raw_luck
from lifeluck.comparative.correlations import correlations
from lifeluck.comparative.distributions import survey
from lifeluck.comparative.environments import environmental_luck
from lifeluck.comparative.given_mean import given_mean
from lifeluck.comparative.ordination import pca
from lifeluck.comparative.regressions import regressions
from lifeluck.comparative.summary import summary
from lifeluck.comparative.uncertainty import intervals
from lifeluck.questions.table import luck_table
from lifeluck.screening.flags import flags
from lifeluck.screening.funnel import screen
from lifeluck.screening.settings import Screening


def study_tables(records):
    screened = screen(records, Screening())
    models = [record.model() for record in screened.kept]
    luck, outcomes = luck_table(models), demographic_outcomes.outcomes(models)
    bootstrap = Bootstrap(20, 1)
    made = {
        "luck": luck,
        "flags": flags(models, luck),
        "funnel": pd.DataFrame(screened.funnel),
        "screening": pd.DataFrame(screened.verdicts),
        "raw_luck": raw_luck(models),
        "given_mean": given_mean(luck, bootstrap),
        "quartiles": shares.binned_quartiles(luck),
        "regressions": regressions(luck, bootstrap),
        "distributions": survey(models, 1e-3, 255),
        "environments": environmental_luck(models, 3, 0.0),
        "uncertainty": intervals(models[:6], 100, 10, 1),
        "outcomes": outcomes,
        "table1": demographic_outcomes.quantile_table(outcomes, bootstrap),
        "pearson": demographic_outcomes.pearson(outcomes),
    }
    made["shares"] = shares.shares(shares.with_raw_parts(made))
    made |= correlations(luck, bootstrap) | pca(outcomes, bootstrap)
    made = _as_read(made)
    return made | _as_read({"summary": summary(made, bootstrap)})


def _as_read(made):
    with TemporaryDirectory() as folder:
        for name, table in made.items():
            write_table(table, Path(folder, name))
        return {name: read_table(Path(folder, name)) for name in made}
