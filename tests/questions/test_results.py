"""Results in a notebook: what they accept, and how they show themselves."""

import pickle

import numpy as np
import pytest
from matplotlib.figure import Figure
from pytest import approx
from support import EXAMPLES, drawn
from support.models import herb, random_model

import lifeluck as ll

NAMES = ["seed", "small", "medium", "large"]
HERB = herb(stages=NAMES, interval=2)
WEATHER = ll.Environments.equally_likely([HERB, HERB.replace(U=0.8 * HERB.U)])
VARIED = ll.Traits([WEATHER] * 2, [1, 1], values=[0.5, 1.5])

# Each takes a life, and a type for its whole numbers
QUESTIONS = {
    "partition": lambda m, k: ll.partition(m),
    "by_age": lambda m, k: ll.partition(m).by_age(k(5)),
    "distribution": lambda m, k: ll.distribution(m, max_count=k(5)),
    "capped": lambda m, k: ll.distribution(m, "lifespan", cap=k(9)),
    "moments_by_state": lambda m, k: ll.moments_by_state(m),
    "stable_population": lambda m, k: ll.stable_population(m),
    "life_course": lambda m, k: ll.life_course(m, k(5)),
    "trait_given": lambda m, k: ll.trait_given(m, max_count=k(5)),
    "lifespan_given_lro": lambda m, k: ll.lifespan_given_lro(m, k(2), k(5)),
    "lucky_few": lambda m, k: ll.lucky_few(m, states=[k(3)], cap=k(2)),
    "fate": lambda m, k: ll.lucky_few(m, events=k(2)).lucky,
    "fate_by_age": lambda m, k: ll.lucky_few(m, offspring=k(2)).unlucky.by_age(k(5)),
    "lucky_by_size": lambda m, k: ll.lucky_few(m, offspring=k(2)).sensitivity_by_size(),
    "lucky_by_age": lambda m, k: ll.lucky_few(m, offspring=k(2)).sensitivity_by_age(k(5)),
}


def axis():
    return Figure().subplots()


def check_shown(result):
    ax = axis()
    assert result.plot(ax=ax) is ax and ax.has_data() and ax.get_xlabel()
    assert "\n" not in repr(result) and " at 0x" not in repr(result) and len(repr(result)) < 200
    assert len(result.to_frame()) and pickle.loads(pickle.dumps(result)).to_frame().equals(
        result.to_frame()
    )


@pytest.mark.parametrize("name", QUESTIONS)
def test_every_result_shows_itself_and_takes_floats_and_a_list_of_one(name):
    ask = QUESTIONS[name]
    assert ask([HERB], float).to_frame().equals(ask(HERB, int).to_frame())
    check_shown(ask(HERB, int))
    check_shown(ask(VARIED, int))
    for wrong, message in (([HERB] * 2, "there are 2"), (HERB.U, "not ndarray"), ("a", "not str")):
        with pytest.raises(ll.InputError, match=message):
            ask(wrong, int)


def test_results_of_other_kinds_of_life():
    check_shown(ll.selection(VARIED, 50))
    check_shown(ll.passage(random_model(0, 30)))
    check_shown(ll.moments_by_state(ll.AgeStages([random_model(0, 30)] * 9)))
    with pytest.raises(ll.InputError, match="passage takes a Model, not Environments"):
        ll.passage(WEATHER)


def test_a_collection_of_one_is_a_model():
    one = ll.read(EXAMPLES / "stacked.csv")
    assert ll.growth_rate(one) == ll.growth_rate(one[0])
    assert ll.growth_rate(ll.Environments.equally_likely([one, one])) == approx(ll.growth_rate(one))
    assert ll.luck_table([one, one[0]])["lambda"].tolist() == approx([ll.growth_rate(one)] * 2)
    for wrong in (None, 5, "model.csv", HERB.U, {"a": 5}):
        with pytest.raises(ll.InputError, match="expected a Model"):
            ll.luck_table(wrong)


@pytest.mark.parametrize("count", [2.5, -1, "3", True, np.nan])
def test_other_counts_are_refused(count):
    with pytest.raises(ll.InputError, match="max_count must be a whole number"):
        ll.distribution(HERB, max_count=count)


def test_lucky_stages_go_by_name():
    by_name, by_position = (ll.lucky_few(HERB, states=s).probability for s in ("large", [3]))
    assert (
        by_name
        == by_position
        == approx(ll.passage(HERB).probability[3] @ ll.stable_population(HERB).birth)
    )
    with pytest.raises(ll.InputError, match="True and False"):
        ll.lucky_few(HERB, states=[0.0, 0.0, 1.0, 1.0])


def test_frames_put_each_value_beside_its_labels():
    times = ll.passage(HERB)
    row = times.to_frame().set_index(["from", "to"]).loc["small", "large"]
    assert row.to_dict() == times.between("small", "large") and row["mean"] == times.mean[3, 1]
    found = ll.moments_by_state(VARIED)
    frame = found.to_frame().set_index(["trait", "environment", "stage"])
    assert frame.loc[(0.5, "environment 2", "medium"), "variance"] == found.variance[0, 1, 2]
    ages = ll.partition(HERB).by_age(4)
    assert ages.to_frame().set_index(["age", "kind"]).mu3[2, "growth"] == ages.mu3["growth"][2]
    slopes = ll.lucky_few(HERB, offspring=2).sensitivity_by_size()
    frame = slopes.to_frame().set_index(["rate", "stage"])
    assert frame.elasticity["survival", "medium"] == slopes.elasticity["survival"][2]


def test_plots_draw_their_results():
    parts = ll.partition(HERB, "lifespan")
    ax = parts.plot(axis())
    widths = dict(
        zip([t.get_text() for t in ax.get_yticklabels()], drawn.bars(ax)[:, 2], strict=True)
    )
    assert widths["Survival luck"] == parts.variance["survival"] and "Fecundity luck" not in widths
    curve = drawn.curves(parts.by_age(3).plot(axis()))["Growth luck"]
    drawn.same_rows(curve, np.c_[[0, 2, 4], parts.by_age(3).variance["growth"]])
    found = ll.distribution(HERB, "lifespan", max_count=3)
    drawn.same_rows(drawn.points(found.plot(axis())), np.c_[[2, 4, 6], found.pmf[1:]])
    ax = ll.passage(HERB).plot(axis(), "probability")
    assert (ax.get_xlabel(), ax.images[0].get_array()[0, 3]) == (
        "From stage",
        0,
    )  # none returns to seed


@pytest.mark.parametrize(
    "by_age",
    [
        lambda: ll.life_course(HERB, 4),
        lambda: ll.partition(HERB).by_age(4),
        lambda: ll.lucky_few(HERB, offspring=2).lucky.by_age(4),
        lambda: ll.lucky_few(HERB, offspring=2).sensitivity_by_age(4),
    ],
)
def test_an_axis_of_age_is_in_years(by_age):
    axes = by_age().plot(Figure().subplots())
    assert "years" in axes.get_xlabel()
    assert list(axes.lines[0].get_xdata()) == [0, 2, 4, 6]
