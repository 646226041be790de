"""The order in which the guided search places nodes, and what each placement promises for the rest.

A value here is minus the number of missing edges, plus the score scaled to less than a half either way.
So one number ranks as the results do, and rounding it counts the missing edges.
"""

from collections import Counter
from itertools import takewhile
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphlode.compiled import compiled
from graphlode.modes.near.fits import Fits, Tie
from graphlode.modes.near.similarity import Vector
from graphlode.search.trees import Arc, Tree, TreePass, lay_out


class Outlook(NamedTuple):
    order: list[int]
    scale: float
    """Turns a score into its share of a value."""
    appeal: list[Vector]
    """For each pattern node, the value to hope for from its edges to later nodes; -inf where not allowed."""
    promised: dict[int, Vector]
    """Each pattern edge's share of the appeal at its earlier end."""


def score_scale(fits: Fits) -> float:
    reach = sum(float(np.abs(tie.relation.score[[0, -1]]).max()) for tie in fits.ties if len(tie.relation))
    return 0.49 / reach if reach > 1e-300 else 0.0


def growth_orders(fits: Fits) -> list[list[int]]:
    """From the node that is hardest to place, and from the best connected of the others."""
    sizes = [int(np.count_nonzero(mask)) for mask in fits.allowed]
    possible = {place for place, tie in enumerate(fits.ties) if len(tie.relation)}
    degree = Counter(end for place in possible for end in fits.ties[place].ends)
    nodes = range(len(sizes))
    rarest = min(nodes, key=lambda node: (sizes[node], -degree[node]))
    central = min((node for node in nodes if node != rarest), key=lambda node: (-degree[node], sizes[node]))

    def grown_from(root: int) -> list[int]:
        order = [root]

        def urgency(node: int) -> tuple[int, ...]:
            closed = sum(far in order and place in possible for place, far in fits.around[node].items())
            required = sum(
                far in order and place in fits.required for place, far in fits.around[node].items()
            )
            return -required, -closed, sizes[node] > 1, -degree[node], sizes[node], node

        while len(order) < len(sizes):
            around = {far for node in order for far in fits.around[node].values()}
            order.append(min(around.difference(order), key=urgency))
        return order

    return [grown_from(rarest), grown_from(central)]


def look_ahead(fits: Fits, order: list[int]) -> Outlook:
    """The best completion along a spanning tree, which keeps to required edges and to those that occur."""
    ties, required = fits.ties, fits.required
    tree = lay_out(
        ties, order, lambda place, step: (place not in required, not len(ties[place].relation), step)
    )
    hopes = Hopes(fits, tree)
    hopes.gather(order[0], tree.leaving[order[0]])
    promised = {arc.number: hopes.reach(arc) for arc in tree.arcs}
    return Outlook(order, hopes.scale, [hopes.at[node] for node in range(len(order))], promised)


class Hopes(TreePass[Tie, Vector]):
    """Any edge may be missing. One that closes a cycle only asks for some partner."""

    def __init__(self, fits: Fits, tree: Tree[Tie]) -> None:
        super().__init__()
        self._fits, self._tree, self.scale = fits, tree, score_scale(fits)
        self._bare = [np.where(mask, 0.0, -np.inf) for mask in fits.allowed]

    def start(self, node: int) -> Vector:
        return self._bare[node]

    def along(self, arc: Arc[Tie], onward: Vector) -> Vector:
        side, passed, domain = arc.edge.side(arc.near), self._passed(arc), self._fits.problem.domains[arc.far]
        rank = passed if onward is self._bare[arc.far] and domain.mask is None else 0
        lists = side.offsets, side.entries, domain.span.start
        return _best_onward(*lists, onward, float(onward.max()), self.scale, rank, passed)

    def join(self, arc: Arc[Tie], total: Vector, branch: Vector) -> Vector:
        return total + branch

    def _passed(self, arc: Arc[Tie]) -> int:
        """How many other edges have drawn on the same list. Leaves come last, and take its later entries."""
        near, around = arc.near, self._fits.around
        leaving = sorted(self._tree.leaving[near], key=lambda each: (len(around[each.far]) == 1, each.number))
        earlier = takewhile(lambda each: each is not arc, [*self._tree.arriving[near], *leaving])
        return sum(each.edge.side(near) is arc.edge.side(near) for each in earlier)


@compiled
def _best_onward(
    offsets: NDArray[np.uint32],
    entries: NDArray[np.void],
    far_start: int,
    onward: Vector,
    highest: float,
    scale: float,
    rank: int,
    passed: int,
) -> Vector:
    """For each node with more than `passed` partners, the value of the best but `rank`; else of a jump."""
    values, best = np.empty(len(offsets) - 1), np.empty(rank + 1)
    for node in range(len(values)):
        for place in range(rank + 1):
            best[place] = highest - 1
        start, stop = np.int64(offsets[node]), np.int64(offsets[node + 1])
        for slot in range(start, stop if stop - start > passed else start):
            gain = scale * entries[slot]["score"]
            if gain + highest <= best[rank]:
                break
            value = gain + onward[entries[slot]["neighbor"] - far_start]
            for place in range(rank + 1):
                value, best[place] = min(value, best[place]), max(value, best[place])
        values[node] = best[rank]
    return values
