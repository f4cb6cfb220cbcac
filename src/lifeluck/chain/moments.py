"""Central moments of a lifetime total, and their partition into kinds of luck."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from lifeluck.base.arrays import Array, ratio
from lifeluck.chain.events import NOTHING, Branch, Collect, Event, Survive
from lifeluck.chain.kernel import Kernel
from lifeluck.chain.stack import Chain, Reward, Rewards


@np.errstate(all="ignore")
def skewness(moments: Sequence[Array]) -> Array:
    """Return mu3 / variance^1.5. By convention it is 0 for a certain outcome."""
    return np.where(moments[1] == 0, 0.0, moments[2] / moments[1] / np.sqrt(np.abs(moments[1])))


def kurtosis(moments: Sequence[Array]) -> Array:
    """Return the excess kurtosis. It is NaN for a certain outcome."""
    return ratio(ratio(moments[3], moments[1]), moments[1], np.nan) - 3


class _EventSequence:
    """Events in the order in which they happen, with the moments around each."""

    def __init__(self, events: dict[str, Event]) -> None:
        self.events = events
        self.later: dict[str, list[Array]] = {kind: [] for kind in events}
        self.added: dict[str, list[Array]] = {kind: [] for kind in events}
        self.before: list[Array] = []

    def contributions(self, order: int) -> Array:
        """Return what the events add to the moment of this order, as expected at their start."""
        total = NOTHING
        for kind, event in reversed(self.events.items()):
            added = event.added(order, self.later[kind])
            self.added[kind].append(added)
            total = added if total is NOTHING else event.expect(total) + added
        return total

    def record(self, moment: Array) -> None:
        """Carry the next moment from after the last event back to before the first."""
        for kind, event in reversed(self.events.items()):
            self.later[kind].append(moment)
            moment = event.expect(moment)
            added = self.added[kind][-1]
            moment = moment if added is NOTHING else moment + added
        self.before.append(moment)

    def drops(self, measure: str) -> dict[str, Array]:
        """Return the expected drop in a measure on learning each event, as seen from the start."""
        drops = {}
        before = skewness(self.before) if measure == "skewness" else NOTHING
        earlier: list[Event] = []
        for kind, event in self.events.items():
            if measure == "skewness":
                after = skewness(self.later[kind])
                drop = before - event.expect(after)
                before = after
            else:
                drop = self.added[kind][1 if measure == "variance" else 2]
            for previous in reversed(earlier):
                drop = previous.expect(drop)
            drops[kind] = drop
            earlier.append(event)
        return drops


def _step_events(kernel: Kernel, reward: Reward | Rewards) -> dict[str, Event]:
    events: dict[str, Event] = {
        "fecundity": Collect(reward.moments),
        "survival": Survive(kernel.survival, kernel.exit),
    }
    if reward.after_survival:
        events = dict(reversed(events.items()))
    events["growth"] = Branch(kernel.growth, axis=-1)
    if kernel.environment is not None:
        events["environment"] = Branch(kernel.environment[:, None], axis=-2)
    return events


def one_step_variance(kernel: Kernel, reward: Rewards, next_value: Array) -> dict[str, Array]:
    """Split the variance of one step's reward plus the value of the next state, by kind of luck."""
    step = _EventSequence(_step_events(kernel, reward))
    step.contributions(1)
    step.record(next_value)
    step.contributions(2)
    return step.drops("variance")


def _birth_events(chain: Chain) -> dict[str, Event]:
    events: dict[str, Event] = {}
    if chain.weights is not None:
        events["trait"] = Branch(chain.weights[None, None, :, None], axis=-3)
    events["birth"] = Branch(chain.birth[:, None, :, None], axis=-1)
    if chain.kernel.environment is not None:
        events["birth_environment"] = Branch(chain.start_given_stage[..., None], axis=-2)
    return events


class LifetimeTotal:
    """The sum of a reward over a life, to the moment of `order`: one solve an order.

    `Rewards` give several totals at once; the cohort's values then follow one another.

    Attributes
    ----------
    by_state : the mean and central moments by starting state.
    moments : the same for the newborn cohort.
    """

    def __init__(self, chain: Chain, reward: Reward | Rewards, order: int = 4) -> None:
        self.chain = chain
        self.step = _EventSequence(_step_events(chain.kernel, reward))
        self.birth = _EventSequence(_birth_events(chain))
        self.by_state: list[Array] = []
        for k in range(1, order + 1):
            moment = chain.lifetime.rows(self.step.contributions(k))
            self.by_state.append(moment)
            if k < 4:  # nothing asks for the fourth moment within a step
                self.step.record(moment)
            self.birth.contributions(k)
            self.birth.record(moment)

    @cached_property
    def moments(self) -> list[Array]:
        return [moment.ravel() for moment in self.birth.before]

    @property
    def by_member(self) -> list[Array]:
        """The moments of each member's own cohort, such as that of one value of a trait."""
        return [moment.ravel() for moment in self.birth.later.get("trait", self.birth.before)]

    def parts(self, measure: str) -> dict[str, Array]:
        """Return a measure's total and its kinds of luck, summed over all ages in closed form."""
        if measure == "skewness":
            total = skewness(self.moments)
        else:
            total = self.moments[1 if measure == "variance" else 2]
        parts = {"total": total}
        parts |= {kind: drop.ravel() for kind, drop in self.birth.drops(measure).items()}
        for kind, drop in self.step.drops(measure).items():
            parts[kind] = self.chain.expected(drop, self.chain.visits).ravel()
        return parts
