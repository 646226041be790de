"""How an edge's value becomes a score, and how scores add up. The search always looks for the highest."""

import math
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce

import numpy as np
from numpy.typing import NDArray

from graphlode.compiled import inlined

AGGREGATES = ("sum", "min", "product", "mean")
SUM, MIN, MAX = 0, 1, 2
LARGEST = sys.float_info.max
# Stands for log(0): below what the logs of all other factors can make up for.
_LOG_OF_ZERO = -1e12


@dataclass(frozen=True)
class Ranking:
    measure: str = "weight"
    aggregate: str = "sum"
    lowest: bool = False
    induced: bool = False
    all_mappings: bool = False
    disjoint: bool = False
    all_edges: bool = False
    no_shortcuts: bool = False

    @property
    def mode(self) -> int:
        """A product is a sum of logs, and the lowest minimum is the highest maximum of the negatives.

        A mean is searched as a sum: whoever compares matches of different sizes divides.
        """
        if self.aggregate == "min":
            return MAX if self.lowest else MIN
        return SUM

    def shown(
        self, values: NDArray[np.float64], importance: float, target: float | None
    ) -> NDArray[np.float64]:
        """What each edge gives to its match's score, in the user's units."""
        with np.errstate(over="ignore", under="ignore"):
            if self.aggregate == "product":
                powers = values**importance
                return np.where((powers == 0) & (values != 0), np.nan, powers)  # Too small to hold.
            if target is not None:
                values = -np.square(values - target)
            return values if importance == 1 else importance * values + 0.0

    def searched(
        self, values: NDArray[np.float64], importance: float, target: float | None
    ) -> NDArray[np.float64]:
        """The same, as the search maximises it."""
        if importance == 0:
            return np.full(len(values), {SUM: 0.0, MIN: LARGEST, MAX: -LARGEST}[self.mode])
        if self.aggregate == "product":
            logs = importance * np.log(np.where(values > 0, values, 1.0))
            scores = np.where(values > 0, logs, _LOG_OF_ZERO)
        else:
            scores = self.shown(values, importance, target)
        return -scores if self.lowest else scores

    def total(self, shown: Sequence[float], edges: int | None = None) -> float:
        """A match's score from its counted edges, the same in any order.

        A mean divides by `edges`, which is needed where some of them have no importance.
        """
        if self.aggregate == "min":
            return min(shown, default=0.0)
        if self.aggregate == "product":
            moderate = len(shown) < 20 and all(1e-15 < abs(factor) < 1e15 for factor in shown)
            return float(math.prod(sorted(shown))) if moderate else _exactly(math.prod, shown)
        try:
            total = math.fsum(shown)
        except (OverflowError, ValueError):
            total = _exactly(sum, shown)
        return total / (edges or len(shown) or 1) if self.aggregate == "mean" else total


def _exactly(join: Callable[[list[Fraction]], Fraction | int], parts: Sequence[float]) -> float:
    """For parts whose running result may leave a float's range. Not finite if the whole does too."""
    try:
        exact = join([Fraction(part) for part in parts])
        return math.nan if exact and not float(exact) else float(exact)
    except (OverflowError, ValueError):
        return math.inf


def fold(mode: int, scores: Sequence[float]) -> float:
    """Any number of finite scores together."""
    if mode == SUM:
        return float(sum(scores))
    return min(scores, default=LARGEST) if mode == MIN else max(scores, default=-LARGEST)


def fold_columns(mode: int, columns: Sequence[NDArray[np.float64]]) -> NDArray[np.float64]:
    """The same as `combine`, place by place."""
    if mode == SUM:
        with np.errstate(over="ignore", invalid="ignore"):  # `check_sums` refuses such weights afterwards.
            return reduce(np.add, columns)
    lowest = reduce(np.minimum, columns)
    return lowest if mode == MIN else np.where(lowest > -np.inf, reduce(np.maximum, columns), lowest)


@inlined
def neutral(mode: int) -> float:
    return 0.0 if mode == SUM else LARGEST if mode == MIN else -LARGEST


@inlined
def combine(mode: int, first: float, second: float) -> float:
    """Two scores together. -inf means that there is no such edge or path, and always wins."""
    if mode == SUM:
        return first + second
    lower = min(first, second)
    return lower if mode == MIN or lower == -np.inf else max(first, second)


@inlined
def repeat(mode: int, score: float, times: int) -> float:
    return score * times if mode == SUM else score
