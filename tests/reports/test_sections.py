"""Every number and sentence of each section, on lives with closed forms and two-year steps.

An individual has Poisson offspring with mean f, and then survives with the chance s. Its number
of time steps is geometric.
"""

import math
import re

import numpy as np
import pytest
from pytest import approx
from scipy.stats import beta
from support import ROOT

import lifeluck as ll
from lifeluck.cli import main
from lifeluck.reports.as_text import as_text
from lifeluck.reports.contrast import contrast_section
from lifeluck.reports.contrast_pairs import pair_of, pairs_by
from lifeluck.reports.drivers import drivers_section
from lifeluck.reports.intervals import intervals_section
from lifeluck.reports.luck import luck_section
from lifeluck.reports.published import read_published
from lifeluck.reports.section import Report
from lifeluck.reports.uncertainty import Uncertainty
from lifeluck.reports.years import years_section

S, F = 0.6, 0.7


def life(s=S, f=F, name="a", **about):
    return ll.Model([[s]], [[f]], interval=2, stages=["adult"], metadata={"model_id": name} | about)


def text_of(section):
    """On one line, with single spaces."""
    return " ".join(as_text(Report("", [section])).split())


def luck_of(*models, **options):
    return text_of(luck_section(models, ll.luck_table(models), **options))


def childless(s, f):
    return (1 - s) * math.exp(-f) / (1 - s * math.exp(-f))


def variance_parts(s, f):
    """Survival luck and fecundity luck in the number of offspring."""
    return f**2 * s / (1 - s) ** 2, f / (1 - s)


def skewness(s, f):
    third = f / (1 - s) + 3 * f**2 * s / (1 - s) ** 2 + f**3 * s * (1 + s) / (1 - s) ** 3
    return third / sum(variance_parts(s, f)) ** 1.5


def test_luck_of_one_model():
    text = luck_of(life(site="Ridge"))
    breeds = 1 - childless(S, F)
    survival, fecundity = variance_parts(S, F)
    share = survival / (survival + fecundity)
    weighted = variance_parts(S, F * breeds)
    weighted_share = weighted[0] / sum(weighted)
    entropy = -math.log(1 - S) - S / (1 - S) * math.log(S)
    maturity = 2 / (1 - S * math.exp(-F))
    assert text.startswith(
        f"On average a newborn lives 5 years and has 1.75 offspring, and {1 - breeds:.1%} have "
        f"none. Survival luck makes the most variance in the number of offspring: {share:.1%}. "
        "Model a The model (Ridge) has 1 stage and a time step of 2 years, in which breeding comes "
        "before death. Its clutch law, for the offspring of a time step, is Poisson. "
        "The growth rate λ is 1.3 per time step. "
        "In the life of a newborn mean s.d. skewness "
        f"Lifespan (years) 5 {15**0.5:.3g} {(1 + S) / S**0.5:.3g} "
        f"Raw LRO (offspring) 1.75 {(survival + fecundity) ** 0.5:.3g} {skewness(S, F):.3g} "
        f"Weighted LRO (offspring) {1.75 * breeds:.3g} {sum(weighted) ** 0.5:.3g} "
        f"{skewness(S, F * breeds):.3g} "
        "Share of the variance due to luck in survival growth fecundity birth state "
        "Lifespan 100.0% 0.0% 0.0% 0.0% "
        f"Raw LRO {share:.1%} 0.0% {1 - share:.1%} 0.0% "
        f"Weighted LRO {weighted_share:.1%} 0.0% {1 - weighted_share:.1%} 0.0% "
        f"Split another way, {1.75**2 * (1 - breeds) / breeds / (survival + fecundity):.1%} of the "
        "variance in raw LRO is between those that breed and those that never do, and the rest is "
        "among breeders. "
        f"Life history value Chance of ever breeding {breeds:.1%} "
        f"Age at maturity (years) {maturity:.3g} Longevity (years) {maturity + 5:.3g} "
        f"Generation time (years) {2 * 1.3 / F:.3g} "
        f"Precocity {5 / (maturity + 5):.3g} Iteroparity (entropy, in nats) {entropy:.3g} Every"
    )


def test_the_largest_luck_is_named_and_the_assumptions_are_told():
    survival, fecundity = variance_parts(0.2, F)
    share = fecundity / (survival + fecundity)
    assert f"Fecundity luck makes the most variance in the number of offspring: {share:.1%}" in (
        luck_of(life(s=0.2))
    )
    assert "only survivors breed" in luck_of(life().replace(census="post"))
    assert "All have the same number of offspring" in luck_of(life(f=0))
    assert "No luck can be computed" in luck_of(life(s=1))
    assert "Euler-Lotka equation gives 1.25" in luck_of(life(lambda_euler_lotka=1.25))
    assert "Euler" not in luck_of(life(lambda_euler_lotka=1.3))


def test_a_model_is_placed_among_published_ones():
    published = read_published(ROOT)
    quantiles = published["animals"].quantiles
    quantiles.loc["lifespan_var", [f"p{k}" for k in range(0, 101, 5)]] = range(0, 61, 3)
    quantiles.loc["generation_time", [f"p{k}" for k in range(0, 101, 5)]] = range(10, 31)
    quantiles.loc["lro_var", [f"p{k}" for k in range(0, 101, 5)]] = np.linspace(0, 4, 21)
    quantiles.loc["longevity", [f"p{k}" for k in range(0, 101, 5)]] = np.linspace(0, 4, 21)
    plant = life(group="plants")
    section = luck_section([plant], ll.luck_table(plant), (), published, "animals")
    assert "Longevity (years) 7.85 2 over 95%" in text_of(section)
    weighted = sum(variance_parts(S, F * (1 - childless(S, F))))
    many = luck_of(*[plant] * 4, published=published, compare="animals")
    assert f"0.0% {25 * weighted:.0f}% Lifespan (years)" in many
    assert "Lifespan variance (years²) 15 30 25%" in text_of(section)
    assert "Generation time (years) 3.71 20 under 5%" in text_of(section)
    assert section.rows["lifespan_var_percentile"][0] == approx(25)


def test_luck_of_many_models():
    survivals = [0.1, 0.2, 0.3, 0.9]
    models = [life(s, name=f"m{k}", year="1997") for k, s in enumerate(survivals)]
    text = luck_of(*models, rejected=[{"model_id": "x", "note": "it is broken"}])
    assert text.startswith(
        "Fecundity luck makes the most variance in lifetime offspring (weighted LRO) in 3 of the 4 "
        f"models. Depending on the model, {childless(0.9, F):.1%} to {childless(0.1, F):.1%} of "
        "newborns never have offspring."
    )
    weighted = variance_parts(0.9, F * (1 - childless(0.9, F)))
    share = weighted[0] / sum(weighted)
    deviation = sum(variance_parts(0.9, F)) ** 0.5
    assert f"m3 1997 1.6 20 19 7 {deviation:.3g} {share:.1%} 0.0% {1 - share:.1%} 0.0%" in text
    assert "model x: it is broken" in text
    assert "in 3 of the 4 models in which it varies" in luck_of(*models, life(f=0))


def test_drivers():
    text = text_of(drivers_section([life()], ["lifespan_var", "lro_raw_mean", "lro_raw_skew"]))
    step = 1e-6
    of_skewness = (math.log(skewness(S, F * (1 + step))) - math.log(skewness(S, F))) / step
    assert text.startswith(
        "Lifespan variance depends most on survival in 'adult': 1% more survival raises it by "
        "about 4%. The mean number of offspring in a life (raw LRO) depends most on survival in "
        "'adult': 1% more survival raises it by about 1.5%."
    )
    assert (
        "Model a: elasticity of mean raw LRO Stage survival growth shrinkage fecundity "
        "adult 1.5 0 0 1 all stages 1.5 0 0 1"
    ) in text
    assert f"{of_skewness:.3g} An elasticity of 2" in text
    assert set(drivers_section([life()], ["lifespan_var"]).rows.measure_value.round(9)) == {15}
    assert "is 0 or undefined" in text_of(drivers_section([life(f=0)], ["lro_raw_var"]))
    falling = text_of(drivers_section([life(s=0.1)], ["lifespan_skew"]))
    assert f"1% more survival lowers it by about {0.5 - 0.1 / 1.1:.3g}%" in falling


def test_drivers_of_many_models():
    models = [life(s, name=f"m{k}") for k, s in enumerate([0.2, 0.25, 0.4, 0.75])]
    text = text_of(drivers_section(models, ["lro_raw_mean"]))
    assert re.match("In 3 of the 4 models, [^.]* depends most on fecundity in 'adult'", text)
    assert "m1 0.333 0 0 1 m2 0.667 0 0 1 m3 3 0 0 1" in text


def test_years():
    """Only fecundity varies, so the years add their variance for each time step that is lived."""
    years = [life(f=f, name=str(f), year=str(f), site="Ridge") for f in (0.1, 0.5)]
    text = text_of(years_section(years))
    environment = 0.2**2 / (1 - S)
    total = sum(variance_parts(S, 0.3)) + environment
    assert text.startswith(
        f"Differences between years make {environment / total:.1%} of the variance in "
        "lifetime offspring (raw LRO). Some or all of that may be sampling error in the yearly "
        "matrices, and not weather. Ridge: 2 years In a lifetime mean s.d. environment's share "
        f"Lifespan (years) 5 3.87 0.0% Raw LRO (offspring) 0.75 {total**0.5:.3g} "
        f"{environment / total:.1%} Weighted LRO"
    )
    assert (
        f"The stochastic growth rate is {(0.7 * 1.1) ** 0.5:.3f} per time step, so in the long run "
        "the population shrinks. The growth rate of the expected population size is 0.900."
    ) in text


@pytest.mark.parametrize(
    ("size", "verdict"),
    [(25, "alone could give as much"), (400, "That is more than sampling error")],
)
def test_years_are_set_against_sampling_error(size, verdict):
    years = [life(f=f, name=str(f), year=str(f)) for f in (0.5, 0.9)]
    section = years_section(years, sample_size=[size])
    mean, high = section.rows.loc[0, ["lro_raw_sampling_share", "lro_raw_sampling_high"]]
    shown = re.search(r"Raw LRO .*?% (\S+)%, up to (\S+)%", text_of(section)).groups()
    assert [float(x) / 100 for x in shown] == approx([mean, high], rel=0.05) and mean < high
    assert verdict in text_of(section) and "the population grows" in text_of(section)


def test_contrast():
    """Along the straight path, fecundity's part in mean LRO is its change times 1 / (1 - s)."""
    pair = pair_of(life(0.5, 1, "north"), life(0.75, 0.25, "south"))
    text = text_of(contrast_section([pair], ["lro_raw_mean"]))
    fecundity = -0.75 * math.log(2) / 0.25
    assert text.startswith(
        "The mean number of offspring in a life (raw LRO) is 1 in 'south' and 2 in 'north'. "
        "The largest contribution to the difference, "
        f"{fecundity:.3g}, comes from fecundity in 'adult'. "
        "south minus north, in mean raw LRO (offspring): 1 - 2 = -1 "
        f"Stage survival growth shrinkage fecundity adult +{-1 - fecundity:.3g} 0 0 {fecundity:.3g}"
    )
    section = contrast_section([pair], ["lifespan_mean"])
    assert "in mean lifespan (years): 8 - 4 = +4" in text_of(section)
    assert list(section.rows.loc[0, ["value_a", "value_b", "total"]]) == approx([4, 8, 4])


def test_many_contrasts_name_the_rate_that_leads_most_often():
    rates = {"control": (S, F), "w": (S, 1), "x": (S, 2), "y": (S, 3), "z": (0.9, F)}
    models = [life(*rates[name], name, treatment=name) for name in rates]
    text = text_of(contrast_section(pairs_by(models, "treatment"), ["lro_raw_mean"]))
    assert text.startswith("The largest contribution comes from fecundity in 3 of the 4 contrasts")


def test_intervals():
    """Of 39 draws, the least and the greatest are the ends."""
    draws = [life(0.5), life(0.75), *[life(0.7)] * 37]
    text = text_of(intervals_section([life()], Uncertainty(lambda model: draws, "By decree.")))
    low, high = sum(variance_parts(0.5, F)), sum(variance_parts(0.75, F))
    assert text.startswith(
        f"The 95% interval is 4 to 8 years for mean lifespan, and {low:.3g} to {high:.3g} for the "
        "variance in lifetime offspring. Model a: intervals Measure estimate 95% interval "
        "Growth rate λ (per time step) 1.3 1.2 to 1.45"
    )
    assert "Lifespan variance (years²) 15 8 to 48" in text and "By decree." in text
    text = text_of(intervals_section([life()] * 4, Uncertainty(lambda model: draws, "")))
    assert f"a factor of {high / low:.3g}" in text
    assert f"a 1.2 to 1.45 4 to 8 {low:.3g} to {high:.3g}" in text


def test_a_sample_size_gives_the_interval_of_the_beta_posterior(tmp_path, capsys):
    ll.save([life()], tmp_path / "a.zip")
    assert main(["analyse", str(tmp_path / "a.zip"), "--sample-size", "50"]) == 0
    text = " ".join(capsys.readouterr().out.split())
    ends = re.search(r"interval is (\S+) to (\S+) years", text).groups()
    assert list(map(float, ends)) == approx(2 / beta(20.5, 30.5).ppf([0.975, 0.025]), rel=0.04)
    assert "95% of 1,000 models, drawn as if 50 individuals" in text and "unreliable" not in text
    main(["analyse", str(tmp_path / "a.zip"), "--sample-size", "10", "--resamples", "40"])
    assert "may be unreliable, because death in" in capsys.readouterr().out


def test_many_stages_are_summed_in_ranges():
    """Each of 20 ages has one offspring, and so an equal part in their mean."""
    ages = ll.Model(np.eye(20, k=-1), np.eye(20, 1) @ np.ones((1, 20)), interval=2)
    text = text_of(drivers_section([ages], ["lro_raw_mean"]))
    assert re.search(r"stages 19 to 20 \S+ \S+ \S+ 0.1 all stages \S+ \S+ \S+ 1 ", text)
    text = text_of(drivers_section([ages] * 4, ["lro_raw_mean"]))
    assert re.search(r"fecundity \S+ \S+ \S+ 1 ", text)


def test_the_years_of_several_populations():
    """In a life of one step, years that differ by 2d add d² to a Poisson variance of 1."""
    models = [
        life(0, 1 + sign * d, f"{d}{sign}", site=str(d), year=str(sign))
        for d in (0.5, 0.75)
        for sign in (-1, 1)
    ]
    text = text_of(years_section(models, sample_size=[1000]))
    assert "In 2 populations, differences between years make 20.0% to 36.0% of the variance" in text
    assert "more than sampling error would give in 2 of the 2" in text
    assert (
        "the population shrinks. The growth rate of the expected population size is 1.000" in text
    )
