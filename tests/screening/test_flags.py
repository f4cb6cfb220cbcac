import numpy as np
import pytest
from support.models import herb

import lifeluck as ll
from lifeluck.screening.flags import flags, reasons
from lifeluck.screening.funnel import screen
from lifeluck.screening.settings import Screening
from lifeluck.sources.record import Record

U = [[0, 0, 0], [0.5, 0, 0], [0, 0.7, 0.8]]
LATE, TIMELY = ([[0, first, 0.8], [0, 0, 0], [0, 0, 0]] for first in (0, 0.7))
CHICKS = ["Chick", "Yearling", "Adult"]
PLANT = {"group": "plants"}
# Built as Crouse et al. (1987) built theirs: those who become novice breeders lay no eggs.
TURTLES = ["Eggs", "Subadult", "Novice breeder", "Mature breeder"]
TURTLE_U = [[0, 0, 0, 0], [0.6, 0.7, 0, 0], [0, 0.05, 0, 0], [0, 0, 0.8, 0.8]]
TURTLE_F = np.outer([1, 0, 0, 0], [0, 0, 3, 2])


@pytest.mark.parametrize(
    ("model", "expected"),
    [
        (herb(), []),
        (ll.Model([[0.5]], [[1]], interval=10), []),
        (ll.Model([[0.5]], [[1]], interval=55), ["long_time_step"]),
        (ll.Model([[0]], [[0.0011]]), []),
        (ll.Model([[0]], [[0.0009]]), ["few_offspring"]),
        (ll.Model([[0.5]], [[0.002]], interval=5), ["long_generation"]),  # λ / F is 251
        (ll.Model([[0.9999]], [[1]]), ["long_life"]),
        (ll.Model(U, TIMELY, stages=["Seed bank", "Small", "Large"]), ["seed_stage"]),
        (ll.Model(U, TIMELY, stages=["Seedling", "Small", "Large"]), []),
        (ll.Model(U, TIMELY, stages=["Germinated seeds", "Small", "Large"]), []),
        (ll.Model(U, TIMELY, stages=["Seedlings from open seeds", "Small", "Large"]), []),
        (ll.Model(U, LATE, stages=CHICKS), ["delayed_breeding"]),
        (ll.Model(U, LATE, census="post"), ["delayed_breeding"]),
        (ll.Model(U, TIMELY, stages=CHICKS), []),
        (ll.Model(U, LATE, stages=["Yearling", "Second year", "Adult"]), []),
        (ll.Model(TURTLE_U, TURTLE_F, stages=TURTLES), ["delayed_breeding"]),
        (ll.Model(U, TIMELY, stages=["Egg", "Sub-adult", "Adult"]), []),
        (ll.Model(U, TIMELY, stages=["Calf", "Male", "Female"]), ["male_stages"]),
        (ll.Model([[0.96]], [[0.1]], interval=2, metadata={"class": "Aves"}), ["no_ageing"]),
        (ll.Model([[0.94]], [[0.1]], interval=2, metadata={"class": "Aves"}), []),  # s.d. 32 years
        (ll.Model([[0.96]], [[0.1]], interval=2, metadata={"class": "Reptilia"}), []),
        (ll.Model([[0.5]], [[1]], metadata=PLANT | {"growth_form": "Shrub"}), ["few_stages"]),
        (ll.Model([[0.5]], [[1]], metadata=PLANT | {"growth_form": "Annual"}), []),
    ],
)
def test_each_flag_of_one_model(model, expected):
    assert flags(model).flag.tolist() == expected


def test_duplicates_are_found_within_a_species_and_the_first_is_kept():
    def entry(name, species, change=0.0):
        about = {"model_id": name, "species": species}
        return herb().replace(F=herb().F * (1 + change), metadata=about)

    models = [entry("a", "x"), entry("b", "y"), entry("c", "x", 1e-9), entry("d", "x", 0.01)]
    assert reasons(models) == ["", "", "it has the same U and F as model a", ""]
    assert flags(iter(models), ll.luck_table(models)).model_id.tolist() == ["c"]


def test_the_earlier_publication_of_the_same_fieldwork_is_flagged():
    study = {"species": "x", "StudyStart": "1983", "StudyEnd": "2007"}
    papers = [("Ash; Elm", "2008"), ("Ash; Oak", "2011"), ("Yew", "2005")]
    models = [
        ll.Model([[0.5]], [[k + 1]], metadata=study | {"Authors": who, "YearPublication": year})
        for k, (who, year) in enumerate(papers)
    ]
    assert flags(models)[["model_id", "flag"]].to_numpy().tolist() == [["1", "republished"]]


def test_screening_drops_flagged_models_only_when_told_to():
    records = [Record({"model_id": str(y)}, np.array([[0.5]]), np.ones((1, 1)), y) for y in (1, 55)]
    assert len(screen(records, Screening()).kept) == 2
    verdicts = screen(records, Screening(flagged="drop")).verdicts
    assert [(v["step"], v["reason"]) for v in verdicts] == [
        ("", ""),
        ("not flagged", "one time step is 55 years, over 10"),
    ]


def test_models_may_be_named_and_what_cannot_be_flagged_is_refused():
    slow = ll.Model([[0.5]], [[1]], interval=55)
    assert flags({"fine": herb(), "slow": slow}).model_id.tolist() == ["slow"]
    with pytest.raises(ll.InputError, match="a row for each model"):
        flags([herb(), slow], ll.luck_table(herb()))
    with pytest.raises(ll.InputError, match="not Environments"):
        flags(ll.Environments.equally_likely([slow, slow]))
