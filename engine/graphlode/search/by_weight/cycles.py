"""A pass that bounds each row of a link by the best cycle through it, so that most seeds need no search.

The indexes say how heavy a path from a node can be, but not whether it comes back, and in a sparse network
few do. From each node this pass marks where one half of a cycle can end, and walks the other half to meet
the marks. That costs the sum of the two halves' paths, where the search pays for their product.
"""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphlode.compiled import (
    address,
    spread,
)
from graphlode.control import Deadline
from graphlode.query.scoring import fold
from graphlode.search.by_weight.cycle_kernel import BLOCK, Hop, Mark, Place, Scratch, Share, bound_rows
from graphlode.search.by_weight.links import Linked
from graphlode.search.by_weight.plan import Arc, Bound
from graphlode.search.domains import Mask

_LONGEST_CYCLE = 8
# One block in so many. This and the number of shares are odd, as generated networks repeat in powers of two.
_SAMPLE = 31
_STEPS_PER_SHARE = 2_000_000


def shortest_cycle(links_at: list[dict[int, int]], start: int, through: int) -> list[int] | None:
    """The nodes of a shortest cycle that starts with the link between these two."""
    paths, seen = [[start, through]], {start, through}
    for path in paths:
        for neighbor in links_at[path[-1]]:
            if neighbor == start and len(path) > 2:
                return path
            if neighbor not in seen and len(path) < _LONGEST_CYCLE:
                seen.add(neighbor)
                paths.append([*path, neighbor])
    return None


class Sifted(NamedTuple):
    """What a pass found out."""

    bounds: NDArray[np.float64]
    """For each row of the cycle's first link, a bound on the matches that use it and beat the bar."""
    useful: dict[int, NDArray[np.bool_]]
    """For some links, the rows that such matches can use."""
    steps: int


class CyclePass:
    """For the first link of `cycle`, among the rows from each link's floor on."""

    def __init__(
        self,
        problem: Linked,
        masks: list[Mask],
        floors: list[int],
        bound_of: Callable[[Arc], Bound],
        cycle: list[int],
    ) -> None:
        mode, links_at = problem.mode, problem.links_at
        caps = [float(link.relation.score[floor]) for link, floor in zip(problem.links, floors, strict=True)]
        outside = dict(enumerate(caps))
        self._useful: dict[int, NDArray[np.bool_]] = {}
        self._columns: list[Bound] = []  # Kept alive for the kernel.

        def mask_of(node: int) -> int:
            mask = masks[node]
            return 0 if mask is None else address(mask, problem.domains[node].span.start)

        def half(nodes: list[int], is_walked: bool) -> tuple[NDArray[np.void], float]:
            numbers = [links_at[near][far] for near, far in zip(nodes, nodes[1:], strict=False)]
            own = [outside.pop(number) for number in numbers]
            hops: list[Hop] = []
            onward: list[Arc] = []
            for place, number in reversed(list(enumerate(numbers))):
                link = problem.links[number]
                onward = [Arc(number, link, nodes[place], nodes[place + 1], onward)]
                side, (column, bounded) = link.side(nodes[place]), bound_of(onward[0])
                column = side.best if column is None else column
                self._columns.append((column, bounded))
                if is_walked:
                    self._useful[number] = np.zeros(len(link.relation), np.bool_)
                hop = Hop(
                    **side.lists_at,
                    mask=mask_of(nodes[place + 1]),
                    floor=floors[number],
                    rest=fold(mode, own[place + 1 :]),
                    bound=address(column, side.span.start),
                    bound_size=column.itemsize,
                    off_bound=fold(mode, own[place + len(bounded) :]),
                    useful=address(self._useful[number]) if is_walked else 0,
                )
                hops.insert(0, hop)
            return Hop.table(hops), fold(mode, own)

        meeting = (len(cycle) + 1) // 2
        self._walked, walked_cap = half(cycle[: meeting + 1], is_walked=True)
        self._marked, _ = half([cycle[0], *reversed(cycle[meeting:])], is_walked=False)
        self._span, self._meeting_span = (problem.domains[cycle[place]].span for place in (0, meeting))
        self._relation = problem.links[links_at[cycle[0]][cycle[1]]].relation
        self._mode, self._mask = mode, mask_of(cycle[0])
        self._outside, self._walked_cap = fold(mode, list(outside.values())), walked_cap
        self._blocks = -(-self._span.size // BLOCK)
        self._samples = min(_SAMPLE, self._blocks)

    @property
    def sampled_share(self) -> float:
        """How many of a row's places in `sample` are to be expected: it can be met from both ends."""
        return (1 + self._relation.symmetric) / self._samples

    def sample(self, bar: float, limit: int) -> tuple[NDArray[np.float64], bool]:
        """The bounds above `bar` that a part of the pass finds, and whether it kept within the limit."""
        cells, budget = self._bounds.ravel(), self._sample_budget(limit)
        steps = self._run_share(bar, self._samples // 2, self._samples, budget, self._bounds)
        places = np.flatnonzero(cells > -np.inf)
        found, cells[places] = cells[places], -np.inf
        return found[found < np.inf], steps < budget

    def estimate(self, bar: float, limit: int) -> int:
        """The pass's steps, from a sample. Once they seem to pass the limit, the sample is cut short."""
        shares, budget = self._samples, self._sample_budget(limit)
        steps = self._run_share(bar, shares // 2, shares, budget, np.empty((0, 1)))
        return steps * shares if steps < budget else max(limit + 1, steps * shares)

    def run(self, bar: float, estimate: int, deadline: Deadline, threads: int | None) -> Sifted:
        shares = min(max(7, 2 * estimate // _STEPS_PER_SHARE) | 1, self._blocks)
        budget = min(4 * estimate // shares + _STEPS_PER_SHARE // 16, 4 * _STEPS_PER_SHARE)
        bounds = self._bounds
        for useful in self._useful.values():
            useful[:] = False  # A sample may have marked rows for a lower bar.
        steps = spread(
            lambda share: self._run_share(bar, share, shares, 0 if deadline.passed else budget, bounds),
            range(shares),
            threads,
        )
        is_whole = max(steps) < budget and not deadline.passed
        by_row = np.maximum(*bounds.T) if self._relation.symmetric else bounds.ravel()
        return Sifted(by_row, self._useful if is_whole else {}, sum(steps))

    def _sample_budget(self, limit: int) -> int:
        return min(limit // self._samples + 1, _STEPS_PER_SHARE)

    @cached_property
    def _bounds(self) -> NDArray[np.float64]:
        """A column for each end that a row is met from, so that no two threads write one cell."""
        return np.full((len(self._relation), 1 + self._relation.symmetric), -np.inf)

    def _run_share(
        self, bar: float, share: int, shares: int, budget: int, bounds: NDArray[np.float64]
    ) -> int:
        first_node, size = self._meeting_span.start, self._meeting_span.size
        stamps = np.zeros(size, np.uint8)
        settings = Share(
            mode=self._mode,
            start=self._span.start + share * BLOCK,
            stop=self._span.stop,
            jump=shares * BLOCK,
            mask=self._mask,
            budget=budget,
            symmetric=self._relation.symmetric,
            meeting_start=first_node,
            stamps=address(stamps, first_node),
            bar=bar,
            outside=self._outside,
            walked_cap=self._walked_cap,
        )
        scratch = Scratch(
            np.empty(BLOCK, np.int64),
            Place.zeros(_LONGEST_CYCLE),
            np.empty(size, np.uint32),
            np.empty(size, Mark.dtype),
        )
        return bound_rows(settings.alone(), self._marked, self._walked, scratch, bounds)
