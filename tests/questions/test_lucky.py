import numpy as np
import pandas as pd
import pytest
from pytest import approx
from support.models import flattened, herb, random_model
from support.oracles import simulate, within_error

import lifeluck as ll
from lifeluck.chain.perturbations import tilted

MEANINGS = {"highest": {"states": [3]}, "offspring": {"offspring": 3}, "events": {"events": 3}}
STEP = 1e-6


def shrub(shift=0.0, stretch=0.0, lift=0.0, at=None, eviction="rescale", census="pre"):
    """An IPM whose rates are changed in the bin `at`. Survivors' clutches stay as they are."""

    def here(z):
        return np.floor(z) == at

    def survival(z):
        return (0.5 + 0.03 * z) * (1 + lift * here(z))

    def growth(z):
        return ll.Normal(2 + 0.8 * z + shift * here(z), 1.5 + stretch * here(z))

    ipm = ll.IPM(0, 12, survival, growth, 0, ll.Normal(2, 1), bins=12, eviction=eviction)
    birth = ll.Normal(2, 1).pdf(ipm.sizes)
    F = np.outer(
        birth / birth.sum(), 0.1 * ipm.sizes * (ipm.U.sum(axis=0) if census == "post" else 1)
    )
    return ipm.replace(F=F, birth=birth, census=census)


@pytest.mark.parametrize("column", MEANINGS)
@pytest.mark.parametrize("census", ["pre", "post"])
def test_fates_against_simulation(column, census):
    model = herb(birth=[1, 1, 0, 0], census=census)
    lives = pd.DataFrame(simulate(model, model.birth, 200_000, 2))
    few, reached = ll.lucky_few(model, **MEANINGS[column]), lives[column] >= 3
    assert within_error(reached, few.probability)
    assert few.probability + few.unlucky.probability == approx(1)
    for fate, theirs in ((few.lucky, lives[reached]), (few.unlucky, lives[~reached])):
        assert within_error(theirs.lifespan > 6, fate.by_age(7)["survivorship"][6])
        assert within_error(theirs.lifespan, fate.by_size()["visits"].sum())
        assert within_error(theirs["last"] == 2, fate.death.sum(axis=0)[2])


@pytest.mark.parametrize("meaning", MEANINGS.values())
def test_the_conditional_kernel_gives_the_conditional_life(meaning):
    fate = ll.lucky_few(herb(), **meaning).lucky
    kernel, sizes = fate.kernel.toarray(), np.resize([1, 2, 3, 4], fate.chance.size)
    assert kernel.sum(axis=0).max() <= 1 + 1e-12
    cohort, course = np.pad(fate.birth, (0, len(kernel) - 4)), fate.by_age(8)
    for age in range(8):
        later, survivors = kernel @ cohort, kernel.sum(axis=0) * cohort
        expected = [
            cohort.sum(),
            sizes @ cohort / cohort.sum(),
            sizes @ (later - survivors) / later.sum(),
        ]
        assert [course[name][age] for name in ("survivorship", "size", "growth")] == approx(
            expected
        )
        cohort = later


def test_the_count_at_death_is_the_distribution_of_offspring():
    few, found = ll.lucky_few(herb(), offspring=2, cap=10), ll.distribution(herb(), max_count=9)
    assert few.death.sum(axis=1) == approx([*found.pmf, found.tail])


def test_impossible_fates_give_no_nan():
    model = ll.Model([[0.4, 0, 0], [0, 0.7, 0], [0.3, 0, 0]], np.eye(3, k=1), birth=[1, 0, 0])
    for few in (ll.lucky_few(model, states=[1]), ll.lucky_few(model, states=[0])):
        columns = [*few.sensitivity_by_size(), *few.sensitivity_by_age(5)]
        for fate in (few.lucky, few.unlucky):
            columns += [
                fate.by_age(5),
                fate.by_size(),
                {1: fate.birth, 2: fate.death, 3: fate.kernel.toarray()},
            ]
        assert all(np.isfinite(values).all() for found in columns for values in found.values())
        assert few.probability in (0, 1)


@pytest.mark.parametrize("meaning", [{"states": [9, 10, 11]}, {"offspring": 4}])
@pytest.mark.parametrize(
    "options", [{}, {"eviction": ("death", "extremes")}, {"eviction": ("rescale", "death")}]
)
def test_sensitivities_by_size_against_finite_differences(meaning, options):
    found = ll.lucky_few(shrub(**options), **meaning).sensitivity_by_size().sensitivity
    rates = {"growth_mean": "shift", "growth_sd": "stretch"} | {"survival": "lift"}
    found["survival"] *= shrub(**options).U.sum(axis=0)  # it is lifted in proportion
    for rate, change in rates.items():
        for at in (0, 4, 8, 11):
            up, down = (
                ll.lucky_few(shrub(**{change: h}, at=at, **options), **meaning).probability
                for h in (STEP, -STEP)
            )
            assert found[rate][at] == approx((up - down) / (2 * STEP), rel=1e-5, abs=1e-10)


def test_survival_sensitivity_when_only_survivors_breed():
    found = ll.lucky_few(shrub(census="post"), offspring=4).sensitivity_by_size()
    up, down = (
        ll.lucky_few(shrub(lift=h, at=5, census="post"), offspring=4).probability
        for h in (STEP, -STEP)
    )
    assert found.elasticity["survival"][5] == approx(np.log(up / down) / (2 * STEP), rel=1e-6)


@pytest.mark.parametrize("rate", ["survival", "growth_mean", "growth_sd"])
def test_sensitivities_by_age_against_finite_differences(rate):
    model = random_model(3, 5, sparse=0, birth=[1, 1, 0, 0, 0])
    found = ll.lucky_few(model, events=2).sensitivity_by_age(3)
    value, derivative = tilted(model.U, model.sizes)[rate]

    def chance(change):
        ages = [model, model, model.replace(U=model.U + change), model]
        return ll.lucky_few(ll.AgeStages(ages), events=2).probability

    slope = (chance(STEP * derivative) - chance(-STEP * derivative)) / (2 * STEP)
    elasticity = np.log(chance(STEP * derivative * value) / chance(-STEP * derivative * value)) / (
        2 * STEP
    )
    assert (found.sensitivity[rate][2], found.elasticity[rate][2]) == approx(
        (slope, elasticity), rel=1e-5
    )


def test_tilting_moves_one_moment_of_growth_at_a_time():
    model = random_model(4, 6, sparse=0)
    rates = tilted(model.U, model.sizes)
    for changed, (_, derivative) in rates.items():
        for rate, (value, _) in tilted(model.U + STEP * derivative, model.sizes).items():
            assert (value - rates[rate].value) / STEP == approx(
                np.full(6, 1.0 * (rate == changed)), abs=1e-5
            )


def test_sensitivities_to_size_at_birth():
    model = shrub()
    few = ll.lucky_few(model, offspring=4)

    def slope(change):
        up, down = (
            ll.lucky_few(model.replace(birth=model.birth + h * change), offspring=4)
            for h in (STEP, -STEP)
        )
        return (up.probability - down.probability) / (2 * STEP)

    gap = model.sizes - model.birth @ model.sizes
    assert few.sensitivity_by_size().sensitivity["birth"][3] == approx(
        slope(np.eye(12)[3]), rel=1e-6
    )
    assert few.sensitivity_to_birth_size()[0] == approx(
        slope(model.birth * gap / (model.birth @ gap**2)), rel=1e-6
    )


def test_with_traits_and_environments_combined():
    lives = [
        ll.Environments.equally_likely([random_model(k, birth=[1, 0, 0, 0]) for k in seeds], 0.3)
        for seeds in ((1, 2), (3, 4))
    ]
    few = ll.lucky_few(ll.Traits(lives, [1, 3]), offspring=2)
    plain = [ll.lucky_few(flattened(life), offspring=2) for life in lives]
    assert few.probability == approx(np.dot([0.25, 0.75], [each.probability for each in plain]))
    slopes = [each.sensitivity_by_age(4).sensitivity["survival"] for each in plain]
    assert few.sensitivity_by_age(4).sensitivity["survival"] == approx(np.dot([0.25, 0.75], slopes))
    assert few.lucky.birth.shape == (2, 2, 4)


@pytest.mark.parametrize(
    "meaning", [{}, {"states": [4]}, {"states": [0], "events": 1}, {"offspring": 1.5}]
)
def test_unclear_meanings_are_refused(meaning):
    with pytest.raises(ValueError, match=r"Lucky|states"):
        ll.lucky_few(herb(), **meaning)
