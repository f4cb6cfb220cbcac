"""The capture-recapture fit, against enumerated likelihoods, simulations and the package marked."""

import itertools
import json

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pytest import approx

import lifeluck as ll
from lifeluck.base.notices import COMMAND
from lifeluck.census.fit import fit_any
from lifeluck.census.recapture import captures as symbol
from lifeluck.census.recapture.likelihood import Likelihood, Rates
from lifeluck.cli import main
from lifeluck.pipeline.records import own_records

pytestmark = pytest.mark.filterwarnings("error::lifeluck.RecordsWarning")
U = np.array([[0, 0, 0], [0.4, 0.5, 0.2], [0.1, 0.25, 0.6]])
SEEN = np.array([0.9, 0.4, 0.7])


def chance_of(history, U, seen):
    """Sum over every path of stages and death (the last state), given the first capture."""
    n, start = len(U), next(t for t, stage in enumerate(history) if stage)
    moves = np.block([[U, np.zeros((n, 1))], [1 - U.sum(axis=0), np.ones(1)]])
    total = 0.0
    for path in itertools.product(range(n + 1), repeat=len(history) - start - 1):
        chance, before = 1.0, history[start] - 1
        for state, code in zip(path, history[start + 1 :], strict=True):
            noticed = seen[state] if state < n else 0
            chance *= moves[state, before] * (
                noticed * (code == state + 1) if code else 1 - noticed
            )
            before = state
        total += chance
    return total


def expected_histories(U=U, seen=SEEN, occasions=4):
    """Every history, as often as a million releases of each stage and occasion would give it."""
    histories = [h for h in itertools.product(range(len(U) + 1), repeat=occasions) if any(h)]
    chances = np.array([chance_of(history, U, seen) for history in histories])
    texts = ["".join("0YNB"[code] for code in history) for history in histories]
    table = pd.DataFrame({"ch": texts, "freq": (1e6 * chances).round(), "chance": chances})
    return table[table["freq"] > 0]


EXPECTED = expected_histories()
ORDER = ["Y", "N", "B"]


def sightings(count=3000, survival=0.7, seen=0.6, years=10, seed=0):
    """Adults of one stage, with the truth about each year beside what was seen."""
    random = np.random.default_rng(seed)
    spans = random.geometric(1 - survival, count)
    bird = np.repeat(np.arange(count), spans)
    age = np.arange(len(bird)) - np.repeat(np.cumsum(spans) - spans, spans)
    lives = pd.DataFrame({"id": bird, "year": 2000 + age + bird % (years - 1), "stage": "adult"})
    lives["offspring"] = random.choice([0, 2], len(bird), p=[0.85, 0.15])
    lives["true_age"], lives["lives_on"] = age, age + 1 < spans[bird]
    lives["was_seen"] = (age == 0) | (random.random(len(bird)) < seen)
    return lives[lives["year"] < 2000 + years]


LIVES = sightings()
FIELD = LIVES.query("was_seen")[["id", "year", "stage", "offspring"]]
CODES = pd.crosstab(FIELD["id"], FIELD["year"])
STRINGS = CODES.astype(str).agg("".join, axis=1).rename("ch").to_frame().reset_index(drop=True)
SMALL = STRINGS.iloc[:300]


def codes_of(fit):
    return [notice.code for notice in fit.notices]


def test_the_expected_histories_give_back_their_rates_and_likelihood():
    fit = ll.fit(EXPECTED[["ch", "freq"]], stages=ORDER, interval=2)
    assert_allclose(fit.model.U, U, atol=1e-5)
    assert not fit.model.U[0].any() and fit.model.birth.tolist() == [1, 0, 0]
    assert fit.detection["level"].tolist() == ["N", "B"]  # Nobody enters Y.
    assert_allclose(fit.detection["estimate"], SEEN[1:], atol=1e-5)
    assert fit.log_likelihood == approx(EXPECTED["freq"] @ np.log(EXPECTED["chance"]), rel=1e-9)
    found = fit.intervals(50).set_index("measure")
    years = 2 * np.linalg.inv(np.eye(3) - U)[:, 0].sum()
    assert found.loc["lifespan_mean", "estimate"] == approx(years, rel=1e-4)
    assert found.loc["lifespan_mean", "low"] < years < found.loc["lifespan_mean", "high"]
    assert all(measure.startswith("lifespan") for measure in found.index)


def test_the_gradient_is_exact_for_every_symbol():
    random = np.random.default_rng(1)
    symbols = random.choice([0, 0, 0, 1, 2, 4, 6, 7, 8, 9], (200, 5)).astype(np.int16)
    symbols[:30, 3:] = [symbol.FOUND_DEAD, symbol.UNSEEN]
    symbols[30:50, 4] = symbol.KNOWN_DEAD
    weights = random.integers(1, 4, 200)
    likelihood = Likelihood(symbol.Captures(symbols, weights, weights, [*"ab"], [*"12345"], 1))
    rates = Rates(*(random.uniform(0.1, 0.45, shape) for shape in ((4, 2, 2), (5, 2), 5)))
    change = [1e-6 * random.standard_normal(part.shape) for part in rates]
    up, down = (
        likelihood(Rates(*(x + sign * d for x, d in zip(rates, change, strict=True))))[0]
        for sign in (1, -1)
    )
    slopes = likelihood(rates)[1]
    expected = sum((slope * d).sum() for slope, d in zip(slopes, change, strict=True))
    assert (up - down) / 2 == approx(expected, rel=1e-6)


def test_dippers_and_shearwaters_match_marked(shared):
    reference = pd.read_csv(shared / "reference/recapture_marked.csv").groupby("model")
    dippers = ll.fit(shared / "data/recapture/dipper.inp")
    shearwaters = ll.fit(shared / "data/recapture/titis.csv", merge={1: "B", 2: "N"}, birth="N")
    males, females = dippers.by("group", shared_detection=True).values()
    moves_last = shearwaters.rates.iloc[[0, 1, 6, 7, 2, 3, 4, 5]]
    ours = {
        "Phi(.)p(.)": (dippers, dippers.rates),
        "Phi(sex)p(.)": (males, pd.concat([females.rates[:1], males.rates])),
        "S(stage)p(stage)Psi(from,to)": (shearwaters, moves_last),
    }
    columns = ["estimate", "se", "low", "high"]
    for model, (fit, rates) in ours.items():
        theirs = reference.get_group(model)
        assert_allclose(rates[columns], theirs[columns], atol=1e-4)
        assert -2 * fit.log_likelihood == approx(theirs["neg2lnl"].iloc[0], abs=1e-3)
    by_year = reference.get_group("Phi(t)p(.)")["estimate"].iloc[5::-1]
    assert_allclose([model.U.item() for model in dippers.years().models], by_year, atol=1e-4)


@pytest.mark.parametrize("detection", ["constant", "stage", "year"])
def test_missed_animals_give_the_true_lifespan_and_offspring(detection):
    fit = ll.fit(FIELD, detection=detection)
    found = fit.intervals(200).set_index("measure")
    for measure, truth in {"lifespan_var": 0.7 / 0.3**2, "lro_raw_mean": 1}.items():
        assert found.loc[measure, "low"] < truth < found.loc[measure, "high"]
        assert found.loc[measure, "high"] < 1.4 * found.loc[measure, "low"]
    assert fit.detection["estimate"].mean() == approx(0.6, abs=0.03)
    assert len(fit.detection) == (9 if detection == "year" else 1)
    assert fit.model.clutch.probabilities[2, 0] == approx((FIELD["offspring"] == 2).mean())


def test_the_standard_error_is_binomial_if_all_are_seen_and_draws_spread_by_it():
    everybody = LIVES[["id", "year"]]
    fit = ll.fit(everybody, detection="constant")
    survival, fates = fit.model.U.item(), (everybody["year"] < 2009).sum()
    assert fit.rates["se"][0] == approx(np.sqrt(survival * (1 - survival) / fates), rel=1e-4)
    missed = ll.fit(SMALL)
    drawn = [model.U.item() for model in missed.draws(500)]
    assert np.std(drawn) == approx(missed.rates["se"][0], rel=0.1)
    assert np.mean(drawn) == approx(missed.model.U.item(), abs=0.005)


def test_gaps_name_detection_first_and_known_fates_are_used():
    with_fates = FIELD.assign(survived=LIVES["lives_on"])
    with pytest.raises(ll.InputError) as caught:
        ll.fit(FIELD)
    messages = [caught.value.notice]
    for records, bias in ((FIELD, "underestimated"), (with_fates, "overestimated")):
        notice = next(
            n for n in fit_any(records, gaps="fill").notices if n.code == "not_always_seen"
        )
        assert bias in str(notice)
        messages.append(notice)
    for notice in messages:
        assert notice.sentence(COMMAND).split("--")[1].startswith("detection")
    known, unknown = (ll.fit(x, detection="constant").rates for x in (with_fates, FIELD))
    assert known["low"][0] < 0.7 < known["high"][0] and known["se"][0] < unknown["se"][0]


def test_a_survival_column_that_is_made_from_the_sightings_is_refused():
    seen_again = FIELD["id"].duplicated(keep="last")
    seen_next = seen_again & (FIELD["year"].diff(-1) == -1)
    for column, code in ((seen_again, "fates_from_sightings"), (seen_next, "dead_returns")):
        with pytest.raises(ll.InputError, match='ignore": "survived') as caught:
            ll.fit(FIELD.assign(survived=column), detection="constant")
        assert caught.value.notice.code == code


def test_those_found_dead_get_a_chance_of_recovery():
    last = LIVES.query("not lives_on and year < 2009 and id % 10 < 3")
    found = last.assign(year=last["year"] + 1, stage="dead", offspring=np.nan)[FIELD.columns]
    rates = ll.fit(pd.concat([FIELD, found]), detection="constant").rates.set_index("rate")
    for rate, truth in {"survival": 0.7, "detection": 0.6, "recovery": 0.3}.items():
        assert rates.loc[rate, "estimate"] == approx(truth, abs=2.5 * rates.loc[rate, "se"])


def test_ages_can_be_the_stages():
    aged = FIELD.drop(columns="stage").assign(age=LIVES["true_age"])
    model = ll.fit(aged, detection="constant", max_age=2).model
    assert model.stages == ("0", "1", "2+")
    assert_allclose(model.U, [[0, 0, 0], [0.7, 0, 0], [0, 0.7, 0.7]], atol=0.04)


def inp(histories, ending=" 1;"):
    return "/* invented,\nover two lines */\n" + "".join(f"{h}{ending}\n" for h in histories)


def test_every_form_of_the_same_histories_gives_the_same_fit(tmp_path):
    records, codes = FIELD.query("id < 300"), CODES.iloc[:300]
    counted = SMALL.value_counts().rename("freq").reset_index()
    in_groups = "".join(
        f"/* {k} */ {h} {n // 2} {n - n // 2};\n" for k, h, n in counted.itertuples()
    )
    texts = {
        "plain.inp": inp(SMALL["ch"]),
        "groups.inp": in_groups,
        "covariate.inp": inp(SMALL["ch"], " 0 1 12.5 ;"),
        "mark.txt": inp(SMALL["ch"]),
        "ch.csv": SMALL.assign(sex="F").to_csv(),
        "counted.txt": counted.to_csv(sep=" ", index=False),
        "bare.txt": SMALL.to_csv(header=False, index=False),
        "codes.csv": codes.to_csv(),
        "headless.csv": codes.to_csv(sep=";", header=False, index=False),
        "headless with ids.txt": codes.rename(lambda k: f"B{k:04}").to_csv(sep="\t", header=False),
        "titled.csv": "Invented birds\n" + codes.astype(float).to_csv(header=False, index=False),
        "named.csv": codes.add_prefix("capture_").to_csv(index=False),
    }
    sources = [SMALL, counted, codes, pd.DataFrame(codes.to_numpy())]
    sources += [
        SMALL.assign(ch=SMALL["ch"].map(",".join)),
        codes.add_prefix("stage").replace(1, "A"),
    ]
    months = ["Nov", "Dec", "Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug"]
    sources += [codes.set_axis(months, axis=1), codes.replace(0, np.nan)]
    for name, text in texts.items():
        (tmp_path / name).write_text(text)
        sources.append(tmp_path / name)
    expected = ll.fit(records, detection="constant")
    with_zeros = LIVES.query("id < 300")[["id", "year", "was_seen"]]
    fits = [ll.fit(source) for source in sources] + [
        ll.fit(with_zeros, detection="stage", columns={"seen": "was_seen"}),
        ll.fit(codes.set_axis(list("abcdefghij"), axis=1), cells="captures"),
        ll.fit(pd.concat([records, records[:9]])[["id", "year"]], detection="stage"),
    ]
    for fit in fits:
        assert fit.log_likelihood == approx(expected.log_likelihood) and fit.individuals == 300
        assert approx(expected.model.U) == fit.model.U


def test_negative_counts_and_dots_stop_the_following(tmp_path):
    (tmp_path / "lost.inp").write_text(inp(SMALL["ch"]) + "0101000000 -40;")
    dotted = pd.concat([SMALL, pd.DataFrame({"ch": ["0101......"] * 40})])
    lost, kept = ll.fit(tmp_path / "lost.inp"), ll.fit(SMALL)
    assert lost.log_likelihood == approx(ll.fit(dotted).log_likelihood) and lost.individuals == 340
    assert lost.model.U.item() > kept.model.U.item()  # They survived twice, and none died.


def test_an_occasion_without_a_survey_has_no_detection():
    zeros = CODES.copy()
    zeros[2004] = 0
    zeros = zeros[zeros.any(axis=1)]
    fit = ll.fit(zeros)
    assert fit.log_likelihood == approx(ll.fit(zeros.drop(columns=2004)).log_likelihood)
    assert fit.rates["estimate"].tolist() == approx([0.7, 0.6], abs=0.02)


def test_given_fecundity_gives_lro_and_can_be_thinned():
    histories = EXPECTED[["ch", "freq"]]
    steps_as_breeder = np.linalg.inv(np.eye(3) - U)[2, 0]
    for options, mean in (({}, 2), ({"recruitment": 0.25}, 0.5)):
        fit = ll.fit(histories, fecundity={"B": 2}, **options)
        assert ll.partition(fit.model).mean == approx(mean * steps_as_breeder, rel=1e-4)
        assert fit.in_recruits == bool(options)
    assert "lro_var" in set(fit.intervals(5)["measure"])


def test_a_clutch_law_in_place_of_the_observed_one_is_named():
    records = FIELD.query("id < 300").eval("offspring = 0.75 * offspring")
    assert codes_of(fit_any(records, detection="constant")) == ["clutches_not_tabulated"]


def test_what_cannot_be_identified_is_said():
    with pytest.raises(ll.InputError, match="three occasions"):
        ll.fit(pd.DataFrame({"ch": ["11", "10", "01"], "freq": [30, 40, 50]}))
    # Only the product of young survival and adult detection shows, as no adult is seen again.
    fit = fit_any(pd.DataFrame({"ch": ["YA0", "Y00", "0YA", "0Y0"], "freq": [30, 70, 25, 75]}))
    assert {"unidentified", "never_seen_again"} <= set(codes_of(fit))
    assert set(fit.rates["note"]) == {"cannot be identified"}
    assert fit.rates["estimate"].prod() == approx(0.275)
    years = ll.fit(CODES, detection="year").years()
    assert [model.id for model in years.models] == [str(year) for year in range(2000, 2008)]


def test_perfect_detection_is_on_the_boundary_and_agrees_with_counting():
    everybody = LIVES.query("id < 500")[FIELD.columns]
    fit = ll.fit(everybody, detection="constant")
    assert approx(fit_any(everybody).model.U) == fit.model.U
    [row] = fit.detection.itertuples()
    assert (row.estimate, row.high, row.note) == (1, 1, "on the boundary") and 0.97 < row.low < 1


def test_a_move_that_only_the_gaps_show_is_estimated_and_named():
    histories = pd.DataFrame({"ch": ["A0BB", "AAA0", "A000", "BB0B", "B000", "AA0A"], "freq": 20})
    fit = fit_any(histories)
    assert fit.model.U[1, 0] > 0.1 and fit.model.U[0, 1] == 0 and "unseen_moves" in codes_of(fit)


def test_transients_and_an_unknown_birth_stage_are_named():
    passing = pd.DataFrame({"ch": ["0001000000", "0000010000"] * 300})
    assert codes_of(fit_any(pd.concat([STRINGS, passing]))) == ["transients"]
    adults = EXPECTED[~EXPECTED["ch"].str.contains("Y")][["ch", "freq"]]
    assert codes_of(fit_any(adults)) == ["birth_stage_assumed"]


BAD = [
    ("a.inp", "1100 1;\n110 1;\n0110 1;", 'a.inp, row 2: the history "110" has 3 occasions'),
    ("a.inp", "1100 1;\n1-10 1;\n0110 1;", 'a.inp, row 2: the history "1-10" holds "-"'),
    ("a.inp", "1100 1;\n/* c */\n0110 x;", 'a.inp, row 3: "0110 x" is not a history followed'),
    ("a.inp", "1100 1;\n0110 1\n1010 1;", 'a.inp, row 2: "0110 1 1010 1" has 3 numbers'),
    ("a.inp", "1100 1;\n0110 1", 'a.inp, row 2: "0110 1" lacks its final ;'),
    ("a.inp", "1100 1.5;", "a.inp, row 1: the count 1.5 is not a whole number"),
    ("a.inp", "1100 1;\n/* open\n0110 1;", "a.inp, row 2: a comment is opened"),
    ("a.inp", "101010 1;\n100100 1;\n001001 1;\n" * 3, "LDLD"),
    ("a.csv", "ch,freq\n1100,2\n0110,\n", "a.csv, row 3: freq is not a whole number"),
    ("a.csv", "ch\n1100\n110\n11\n", 'row 3: the history "110" .* lose their leading zeros'),
    ("a.csv", "0,1,0,1\n1,0,0,0\n1,0.5,1,0\n", "a.csv, row 3: B 0.5 is not a capture code"),
    ("a.csv", "yr 1,2,3,4\n1,0,0,1\n0,1,1,0\n", "column yr 1 looks like one more census"),
    ("a.csv", "ch,males\n1100,7\n0110,2\n1010,5\n", "males may say how many individuals"),
    ("a.csv", "ch,removed\n1100,0\n0110,1\n1010,0\n", "removed may mark individuals"),
    ("a.csv", "ch\n100\n100\n", "sightings at three occasions or more"),
    ("a.csv", "ch\nAA0\nA0A\n0AB\n", 'stage "B" cannot be identified'),
]


@pytest.mark.parametrize(("name", "text", "message"), BAD, ids=[bad[2] for bad in BAD])
def test_bad_histories_are_refused_with_file_row_and_value(tmp_path, name, text, message):
    (tmp_path / name).write_text(text)
    with pytest.raises(ll.InputError, match=message):
        ll.fit(tmp_path / name)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"fecundity": {"B": 1}}, "names no stage of the histories, which are '1'"),
        ({"fecundity": {"1": -1}}, "must be 0 or more, not -1"),
        ({"detection": "sex"}, "detection must be one of"),
        ({"gaps": "fill"}, "gaps= does not apply"),
        ({"clutch": "fixed"}, "needs offspring"),
        ({"clutch": "negative_binomial", "fecundity": 1}, "size .* cannot be estimated"),
    ],
)
def test_options_that_cannot_apply_are_refused(options, message):
    with pytest.raises(ll.InputError, match=message):
        ll.fit(SMALL, **options)


def test_the_command_and_a_study_take_histories(tmp_path, capsys):
    EXPECTED[["ch", "freq"]].to_csv(path := tmp_path / "birds.csv", index=False)
    arguments = ["fit", str(path), "--resamples", "20", "--stages", "Y,N,B", "--interval", "2"]
    assert main([*arguments, "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert_allclose(found["U"], U, atol=1e-5)
    assert [row["estimate"] for row in found["detection"]] == approx(SEEN[1:], abs=1e-5)
    assert main(arguments) == 0
    text = capsys.readouterr().out
    years = 2 * np.linalg.inv(np.eye(3) - U)[:, 0].sum()
    assert f"{years:.3g}" in text and "LRO" not in text
    source = {"path": path, "records": {"stages": ORDER, "fecundity": {"B": 2}}}
    (record,) = own_records("birds", source, 0)
    assert_allclose(record.U, U, atol=1e-5)
    assert_allclose(record.F[0], [0, 0, 2])


def test_aic_counts_the_parameters_and_draws_vary_in_offspring_and_birth():
    fit = ll.fit(FIELD, detection="year")
    assert fit.aic == approx(2 * 10 - 2 * fit.log_likelihood)
    drawn = [model.F.item() for model in fit.draws(300)]
    assert np.std(drawn) == approx(FIELD["offspring"].sem(), rel=0.15)
    two = pd.DataFrame({"ch": ["AA0B", "BB0A", "AB00", "BA00", "A0AA", "B0BB"], "freq": 50})
    shares = [model.birth[0] for model in fit_any(two).draws(300)]
    assert np.std(shares) == approx(np.sqrt(0.25 / 300), rel=0.15)


def test_a_site_is_not_missed_in_the_years_in_which_it_was_not_visited():
    records = FIELD.assign(site=FIELD["id"] % 2).query("site == 0 or year < 2005")
    fit = ll.fit(records, detection="constant", censused_by="site")
    dotted = STRINGS["ch"].where(STRINGS.index % 2 == 0, STRINGS["ch"].str[:5] + ".....")
    expected = ll.fit(dotted[dotted.str.contains("1")].to_frame())
    assert fit.log_likelihood == approx(expected.log_likelihood)


def test_a_group_is_fitted_on_the_stages_that_it_has():
    adults = EXPECTED[~EXPECTED["ch"].str.contains("Y")]
    both = pd.concat([EXPECTED.assign(plot="all"), adults.assign(plot="adults")])
    fit = fit_any(both[["ch", "freq", "plot"]], stages=ORDER, birth="N")
    with pytest.raises(ll.InputError, match='plot adults was seen in stage "Y"'):
        fit.by("plot", shared_detection=True)
    groups = fit.by("plot")
    assert groups["adults"].model.stages == ("N", "B")
    assert_allclose(groups["adults"].model.U, U[1:, 1:], atol=1e-5)
