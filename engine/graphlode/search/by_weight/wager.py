"""Searching a ring as if its K-th score were known, and going back if the guess was too high.

Rings are rare, so the K-th score rises slowly, and until it has risen the bounds prune little. A sample of
a cycle pass shows about where it will end. If K matches then beat the guess, nothing that the guess ruled
out belongs among them. If fewer do, the search goes on from where it stood before.
"""

import math
from typing import NamedTuple

import numpy as np

from graphlode.search.by_weight.cycles import CyclePass
from graphlode.search.by_weight.stage import Stage
from graphlode.search.by_weight.top import Top

_ROUNDS = 3
_HAIR = 1e-9


class Wager(NamedTuple):
    guess: float
    stage: Stage
    """As it stood before. The search goes on with a copy."""
    floor: float
    """The list's own, which the guess replaces."""

    @classmethod
    def place(cls, top: Top, stage: Stage, guess: float) -> "Wager":
        wager = cls(guess, stage, float(top.tally[0]["floor"]))
        top.tally["floor"] = guess
        return wager

    def settle(self, top: Top) -> bool:
        """Take the guess back once nothing above it is left to find. True if the list is the answer."""
        top.tally["floor"] = self.floor
        return top.to_beat(0.0) >= self.guess


def guess_bar(cycle_pass: CyclePass, bar: float, wanted: float, limit: int) -> float:
    """A score that some `wanted` rows are likely to beat, or `bar` if a sample shows none above that.

    A sample is cut short at its share of `limit` steps. The next starts from its guess, and so gets further.
    """
    expected = wanted * cycle_pass.sampled_share
    rank = int(expected + 2 * math.sqrt(expected) + 1)
    for _ in range(_ROUNDS):
        scores, is_whole = cycle_pass.sample(bar, limit)
        if len(scores) <= rank:
            break
        score = float(np.partition(scores, -rank)[-rank])
        # Only higher scores beat a bar, and the sample's own ties must.
        lower = score - abs(score) * _HAIR - _HAIR
        if lower <= bar:
            break
        bar = lower
        if is_whole:
            break
    return bar
