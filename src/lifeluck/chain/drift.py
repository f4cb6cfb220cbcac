"""Demographic variance and effective population size, for a stack of plain models.

An individual's contribution to the next time step is the reproductive value of its offspring and,
if it survives, its own. The demographic variance is the variance of that contribution, averaged
over the stable population (Engen et al. 2009).
"""

from dataclasses import dataclass, replace

import numpy as np

from lifeluck.base.arrays import Array, ratio
from lifeluck.chain.events import Branch
from lifeluck.chain.history import net_rates
from lifeluck.chain.kernel import Kernel
from lifeluck.chain.moments import one_step_variance
from lifeluck.chain.stack import NEGLIGIBLE, Chain, Rewards

_KINDS = ("fecundity", "survival", "growth")


@dataclass(frozen=True)
class DriftTerms:
    """What drift depends on. The first axis is the model, and all is NaN where there is no answer.

    Attributes
    ----------
    growth_rate : λ, per time step.
    generation_time : in time steps.
    births : newborns per individual and time step.
    adult_share : the share of the stable population that is in stages with offspring.
    parts : for each kind of luck, (models, n): what each stage adds to the demographic variance.
    """

    growth_rate: Array
    generation_time: Array
    births: Array
    adult_share: Array
    parts: dict[str, Array]

    @property
    def variance(self) -> Array:
        return np.sum(list(self.parts.values()), axis=(0, 2))

    @property
    def ne_over_n(self) -> Array:
        return ratio(self.growth_rate**2, self.variance * self.generation_time, np.inf)

    @property
    def ne_over_adults(self) -> Array:
        return self.ne_over_n / self.adult_share


def renews(chain: Chain) -> Array:
    """Say for each model whether its stable population has offspring that add to it."""
    population = chain.population
    of_offspring = chain.total(chain.fertility.pull(population.value) * population.structure)
    of_all = chain.total(population.value * population.structure)
    return (population.growth_rate > 0) & (of_offspring > NEGLIGIBLE * of_all)


def _clutch_value(chain: Chain, value: Array) -> Rewards:
    """Return the mean and variance of a clutch's reproductive value, by the parent's stage."""
    offspring_stage = Branch(chain.fertility.growth, axis=-1)
    mean_of_one = offspring_stage.expect(value)
    variance_of_one = offspring_stage.added(2, [value])
    mean_clutch, clutch_variance = chain.clutches.moments[:2]
    mean = mean_clutch * mean_of_one
    variance = mean_clutch * variance_of_one + clutch_variance * mean_of_one**2
    return Rewards([mean, variance], chain.after_survival)


@np.errstate(all="ignore")  # A model without an answer gets NaN.
def drift_terms(chain: Chain) -> DriftTerms:
    """Return the demographic variance of each model, by kind of luck and stage."""
    answered = renews(chain) & ~chain.repeated_root
    growth_rate = np.where(answered, chain.population.growth_rate, np.nan)
    structure = np.where(answered[:, None, None], chain.population.structure, np.nan)
    value = chain.population.value
    value = value / chain.total(value * structure)[:, None, None]
    by_stage = one_step_variance(chain.survival, _clutch_value(chain, value), value)
    parts = {kind: (by_stage[kind] * structure)[:, 0] for kind in _KINDS}
    return DriftTerms(
        growth_rate=growth_rate,
        generation_time=growth_rate / chain.total(chain.fertility.pull(value) * structure),
        births=chain.total(chain.fecundity * structure),
        adult_share=chain.total(np.sign(chain.fecundity) * structure),
        parts=parts,
    )


def made_stationary(chain: Chain) -> tuple[Chain, Array]:
    """Divide each F by R0, so that λ is 1. Return the new stack, and where that could be done.

    It cannot be done where R0 is 0 or infinite, or if the clutch law rules out the larger clutches.
    """
    r0 = net_rates(chain)
    possible = (r0 > 0) & ~chain.survival.trapped.any(axis=(1, 2))
    for member in np.flatnonzero(possible & (r0 < 1)).tolist():
        law = chain.laws[member % len(chain.laws)]
        possible[member] = not law.problem(chain.clutches.mean[member, 0] / r0[member])
    F = chain.fertility.U / np.where(possible, r0, 1)[:, None, None, None]
    return replace(chain, fertility=Kernel(F, chain.fertility.exit)), possible


def both_sexes(females: DriftTerms, males: DriftTerms) -> DriftTerms:
    """Pool two stationary sexes as AgeNe does (Waples et al. 2011). The females' stages come first.

    Generation time, the variance of LRO and the individuals per newborn are means over the sexes.
    In a stationary population the demographic variance is that of LRO, times the individuals per
    newborn, over the square of the generation time.
    """
    sexes = (females, males)
    generation_time = np.mean([sex.generation_time for sex in sexes], axis=0)
    individuals = np.mean([1 / sex.births for sex in sexes], axis=0)
    adults = np.mean([sex.adult_share / sex.births for sex in sexes], axis=0)
    parts = {}
    for kind in females.parts:
        of_lro = [sex.parts[kind] * sex.generation_time**2 * sex.births for sex in sexes]
        parts[kind] = np.hstack(of_lro) / 2 * individuals / generation_time**2
    return DriftTerms(
        growth_rate=np.ones(1),
        generation_time=generation_time,
        births=1 / individuals,
        adult_share=adults / individuals,
        parts=parts,
    )
