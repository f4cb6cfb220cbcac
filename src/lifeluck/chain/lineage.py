"""The fate of one founder's lineage, as a branching process, for a stack of plain models.

The chances that a lineage lasts and that it dies out are both kept, by the founder's stage. Either
can be tiny, and would lose its digits if it were found by taking the other from 1.
"""

from typing import NamedTuple

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.chain import spectrum
from lifeluck.chain.fundamental import fundamental
from lifeluck.chain.kernel import rows_times
from lifeluck.chain.stack import Chain

CRITICAL = 1 + 1e-14  # A growth rate below this is 1, but for rounding.
NEWTON_STEPS = 200  # Near λ = 1 each step halves the error, so about 60 are the most ever needed.


class Lineages(NamedTuple):
    """By the founder's stage, the chances that its lineage lasts and that it is extinct."""

    lasts: Array
    extinct: Array


def _through_offspring(chain: Chain, lasts: Array) -> Array:
    """Return `Clutch.successes` by stage, where an offspring succeeds if its lineage lasts."""
    chance = np.minimum(rows_times(lasts, chain.fertility.growth), 1)
    mean = chain.clutches.mean
    if len(chain.laws) == 1:
        return np.array(chain.laws[0].successes(mean, chance))
    by_member = [law.successes(mean[k], chance[k]) for k, law in enumerate(chain.laws)]
    return np.array(by_member).swapaxes(0, 1)


def _one_step_more(chain: Chain, now: Lineages) -> Lineages:
    none, some, _ = _through_offspring(chain, now.lasts)
    lasts = chain.collecting(chain.clutches) * some + none * chain.survival.pull(now.lasts)
    extinct = _dies_without_heirs(chain, none) + none * chain.survival.pull(now.extinct)
    return Lineages(np.minimum(lasts, 1), np.minimum(extinct, 1))


def _dies_without_heirs(chain: Chain, none: Array) -> Array:
    """Return the chance of dying in this time step, with no offspring from it that succeed."""
    if chain.after_survival:
        return chain.survival.exit
    return none * chain.survival.exit


def _founded(chain: Chain) -> Lineages:
    return Lineages(np.ones(chain.fecundity.shape), np.zeros(chain.fecundity.shape))


def lineages_by(chain: Chain, steps: int) -> Lineages:
    """Return the chances after so many time steps."""
    now = _founded(chain)
    for _ in range(steps):
        now = _one_step_more(chain, now)
    return now


def _cannot_die_out(chain: Chain) -> Array:
    """Mark the stages whose lineage is certain to last, such as one that nobody dies from."""
    may_end = np.zeros(chain.fecundity.shape, bool)
    childless = chain.clutches.none_and_some[0] > 0
    while True:
        offspring_may_end = childless | (chain.fertility.pull(1.0 * may_end) > 0)
        dies = chain.survival.exit > 0
        more = offspring_may_end & (dies | (chain.survival.pull(1.0 * may_end) > 0))
        if chain.after_survival:
            more |= dies
        if (more == may_end).all():
            return ~may_end
        may_end = more


def _may_last(chain: Chain, certain: Array) -> Array:
    """Mark the stages that lead to a growing part of the life cycle, or to one that is certain."""
    A = (chain.survival.U + chain.fertility.U)[:, 0]
    leads_to = spectrum.leads_to(A) > 0
    grows = chain.population.growth_rate > CRITICAL
    lasting = certain[:, 0] | grows[:, None]
    for member in np.flatnonzero(grows & ~leads_to.all(axis=(1, 2))):
        # A part is a set of stages that all lead to each other. Its first stage names it.
        part_of = (leads_to[member] & leads_to[member].T).argmax(axis=0)
        for part in np.unique(part_of):
            stages = np.flatnonzero(part_of == part)
            within = A[member][np.ix_(stages, stages)]
            part_grows = spectrum.growth_rates(within[None])[0] > CRITICAL
            lasting[member, stages] = certain[member, 0, stages] | part_grows
    return np.asarray((leads_to & lasting[:, :, None]).any(axis=1, keepdims=True))


def _newton_step(chain: Chain, lasts: Array, unknown: Array) -> Array:
    """Return how far Newton's method lowers the chances of lasting that are still unknown."""
    none, some, slope = _through_offspring(chain, lasts)
    collecting = chain.collecting(chain.clutches)
    through_self = chain.survival.pull(lasts)
    excess = lasts - (collecting * some + none * through_self)
    by_offspring = slope * (collecting - through_self)
    jacobian = (
        chain.survival.U * none[..., None, :] + chain.fertility.growth * by_offspring[..., None, :]
    )
    jacobian = np.where(unknown[..., None, :] & unknown[..., :, None], jacobian, 0)
    matrix = np.eye(lasts.shape[-1]) - jacobian.mT
    return np.linalg.solve(matrix, np.where(unknown, excess, 0)[..., None])[..., 0]


def lineages_ever(chain: Chain) -> Lineages:
    """Return the chances in the long run: the least fixed point of `lineages_by`.

    Where the answer is 0 or 1, it follows from the life cycle's graph and growth rates. Elsewhere
    Newton's method falls towards it from 1, and stops once rounding keeps it from falling.
    """
    certain = _cannot_die_out(chain)
    possible = _may_last(chain, certain)
    lasts = np.where(possible, 1.0, 0.0)
    unknown = possible & ~certain
    for _ in range(NEWTON_STEPS):
        if not unknown.any():
            break
        step = _newton_step(chain, lasts, unknown)
        lasts = np.clip(lasts - step, 0, 1)
        still_falling = chain.total(step) > 1e-15 * chain.total(lasts * unknown)
        unknown = unknown & still_falling[:, None, None]
    none, some, _ = _through_offspring(chain, lasts)
    undefined = np.isnan(none).any(axis=-1, keepdims=True)  # as for a fixed clutch of 1.5
    lasts = np.where(undefined, np.nan, lasts)
    none = np.nan_to_num(none)
    some = np.nan_to_num(some, nan=1)
    without_heirs = fundamental(chain.survival.leaving(none, some))
    extinct = without_heirs.rows(_dies_without_heirs(chain, none))
    return Lineages(lasts, np.where(lasts > 0.5, extinct, 1 - lasts))
