"""A population in a changing environment: its growth in the long run."""

import numpy as np

from lifeluck.base.arrays import ratio, whole
from lifeluck.base.errors import InputError
from lifeluck.chain.spectrum import eigentriples, irreducible
from lifeluck.models.expansions import Environments, OneLife, one_life
from lifeluck.models.model import Model
from lifeluck.questions.population import growth_rate

POPULATIONS = 100  # This many are simulated side by side.


def stochastic_growth_rate(environments: OneLife, steps: int = 1000, seed: int = 0) -> float:
    """How fast does a population grow in the long run, if all share each step's environment?

    Parameters
    ----------
    environments : Environments
        A plain `Model` has no weather, and gets its λ.
    steps : int
        The time steps for which 100 populations are followed, after a fifth as many to settle.
    seed : int
        The same seed gives the same result.

    Returns
    -------
    float
        λ_s, per time step; 0 if some run of environments leaves nobody alive. It is at most
        `growth_rate(environments)`, which is the growth of the expected population.

    Notes
    -----
    ln λ_s is the limit of ln(size at t) / t. It has no closed form, so it is simulated. Sizes are
    in reproductive value, each step is averaged over the environments that could come next, and
    the growth of the mean matrix's stable structure is a control variate. What is left of chance
    comes from the changes of structure alone, and is typically under 0.0002 in ln λ_s.

    Examples
    --------
    A population that doubles or halves with equal chances gets nowhere, though its mean grows.

    >>> import lifeluck as ll
    >>> years = ll.Environments.equally_likely([ll.Model([[0]], [[f]]) for f in (2, 0.5)])
    >>> round(ll.stochastic_growth_rate(years), 6), round(ll.growth_rate(years), 6)
    (1.0, 1.25)
    """
    life = one_life(environments)
    steps = whole(steps, "steps", least=1)
    random = np.random.default_rng(whole(seed, "seed"))
    if isinstance(life, Model):
        return growth_rate(life)
    if not isinstance(life, Environments) or life.offspring_transitions is not life.transitions:
        raise InputError(
            "a stochastic growth rate needs Environments that parents and offspring share: "
            "not Traits or AgeStages, and without start="
        )
    if np.isin(life.transitions, (0, 1)).all() and irreducible(life.transitions):  # seasons
        return growth_rate(life)
    A = np.array([model.U + model.F + getattr(model, "C", 0) for model in life.models])
    _, (w,), (v,) = eigentriples(np.tensordot(life.start, A, 1)[None])
    # No stage gets a weight of 0: another part of a reducible life cycle may win in the long run.
    w = w + 1e-9
    v = v + 1e-9
    ahead = v @ A  # by environment, what each stage is worth a step later
    chances = life.transitions.T
    each = np.arange(POPULATIONS)
    thresholds = chances.cumsum(axis=1)[:, :-1]
    at_rest = np.log(np.maximum(ahead @ w / (v @ w), 1e-300))  # ln growth at the mean structure
    now = random.choice(len(A), POPULATIONS, p=life.start)
    structure = np.tile(w / (v @ w), (POPULATIONS, 1))
    excess = 0.0
    for step in range(-(steps // 5), steps):
        possible = chances[now]
        growth = structure @ ahead.T
        if (possible[growth == 0] > 0).any():
            return 0.0
        if step >= 0:
            excess += (possible * (np.log(np.where(growth > 0, growth, 1)) - at_rest)).sum()
        now = (random.random((POPULATIONS, 1)) >= thresholds[now]).sum(axis=1)
        structure = ratio((structure @ A.mT)[now, each], growth[each, now, None])
    return float(np.exp(life.start @ at_rest + excess / (steps * POPULATIONS)))
