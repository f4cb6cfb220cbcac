"""Long distributions, from the generating function by a Fourier transform.

ψ(z) = 1 - E[z^total] solves ψ = (1 - κ(z)) + κ(z) ∘ (ψ U), and ψ / (1 - z) generates
P(total > k). It is taken on a circle of radius r < 1, so that what wraps round from beyond the
M points is scaled by r^M = ALIASING.
"""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.chain.stack import Chain, Reward

ALIASING = 1e-12
OVERSAMPLING = 4  # rounding is then magnified by ALIASING^(-1/4) = 1000 at most
CHUNK = 4096  # points that are solved at once


@lru_cache(maxsize=16)
def _circle(points: int) -> tuple[Array, Array, Array]:
    """Return half of the points z (the rest are conjugates), 1 / (1 - z), and powers of 1 / r."""
    log_radius = np.log(ALIASING) / points
    z = np.exp(log_radius - 2j * np.pi * np.arange(points // 2 + 1) / points)
    return z, 1 / (1 - z), np.exp(-log_radius * np.arange(points // OVERSAMPLING))


def exceedance(chain: Chain, reward: Reward, max_count: int) -> Array:
    """Return the cohort's P(total > k) for k = 0..max_count, to about 1e-12 of P(total > 0)."""
    points = OVERSAMPLING << max_count.bit_length()
    z, cumulate, magnify = _circle(points)
    psi = np.zeros(len(z), complex)
    for member, states, returns, arrivals in _between_rewards(chain, reward):
        collecting = chain.collecting(reward)[member].ravel()[states]
        for first in range(0, len(z), CHUNK):
            complement = _complement(reward, member, states, z[first : first + CHUNK])
            own = complement * collecting[:, None] if reward.after_survival else complement
            psi[first : first + CHUNK] += _solve(returns, arrivals, 1 - complement, own)
    exceeds = np.fft.irfft(psi * cumulate, points)[: max_count + 1] * magnify[: max_count + 1]
    return np.minimum.accumulate(np.maximum(exceeds, 0))


def _between_rewards(chain: Chain, reward: Reward) -> Iterator[tuple[int, Array, Array, Array]]:
    """Yield each member's rewarding states, with the chances of each being next and first."""
    n = chain.survival.n_states
    shape = reward.mean.shape
    identity = np.broadcast_to(np.eye(n).reshape(n, 1, *shape[1:]), (n, *shape))
    hits = chain.until_rewarding_state(reward).rows(identity).reshape(n, len(reward.mean), n)
    for member, U in enumerate(chain.survival.dense()):
        states = np.flatnonzero(reward.mean[member] > 0)
        if states.size:
            first = hits[states, member]
            yield member, states, first @ U[:, states], first @ chain.cohort[member].ravel()


def _complement(reward: Reward, member: int, states: Array, z: Array) -> Array:
    """Return 1 - κ(z), with a row for each of the member's `states`."""
    _, n_environments, n = reward.mean.shape
    rows: list[Array] = []
    for environment, mean in enumerate(reward.mean[member]):
        law = reward.laws[(member * n_environments + environment) % len(reward.laws)]
        stages = states[states // n == environment] % n
        if law.by_stage:
            rows.extend(law.pgf_complement(mean, z[:, None]).T[stages])
        else:  # stages often share a mean
            found = {m: law.pgf_complement(np.array(m), z) for m in set(mean[stages].tolist())}
            rows.extend(found[m] for m in mean[stages].tolist())
    return np.array(rows)


def _solve(returns: Array, arrivals: Array, pgf: Array, own: Array) -> Array:
    """Return arrivals · ψ, where ψ_j = own_j + pgf_j Σ_i returns_ij ψ_i, at every point.

    States are eliminated in turn, touching only the entries that are not 0. The system is
    diagonally dominant, so that it needs no pivoting.
    """
    n = len(returns)
    # A large mean clutch has a pgf of 0 at most points, and what follows it is then not needed.
    columns = np.vstack([returns.T * pgf.any(axis=1, keepdims=True), arrivals]).tolist()
    terms: list[dict[int, Any]] = [{i: p for i, p in enumerate(column) if p} for column in columns]
    # Equation j stays as ψ_j = own_j + pgf_j (later_j + Σ_i terms_ji ψ_i) until its turn.
    later: list[Any] = [0] * (n + 1)
    for k in reversed(range(n)):
        scale = pgf[k]
        constant = own[k] + pgf[k] * later[k]
        if k in terms[k]:
            repeat = 1 / (1 - scale * terms[k].pop(k))
            scale = scale * repeat
            constant = constant * repeat
        solved = {i: scale * term for i, term in terms[k].items()}
        for j in (*range(k), n):
            if k in terms[j]:
                factor = terms[j].pop(k)
                later[j] = later[j] + factor * constant
                for i, term in solved.items():
                    terms[j][i] = terms[j].get(i, 0) + factor * term
    return later[n]
