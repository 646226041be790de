"""Starting places for a dense pattern. Similarity points at hubs, and overlooks small tight groups."""

import numpy as np
from numpy.typing import NDArray

from graphlode.control import Deadline
from graphlode.modes.match import Found, find_matches
from graphlode.modes.near.fits import Fits
from graphlode.pattern.model import Pattern, variables_of

_LARGEST_CORE = 5
_MOST_WORK = 150_000


class _Ration(Deadline):
    """Ends a search by the work that it has done, so that the outcome does not depend on the clock."""

    def __init__(self, deadline: Deadline) -> None:
        super().__init__()
        self._deadline, self._work = deadline, 0

    @property
    def passed(self) -> bool:
        return self._work > _MOST_WORK or self._deadline.passed

    def count(self, found: Found) -> None:
        self._work = found.stats["edges_visited"] + found.stats["partial_grown"]


def core_links(fits: Fits, order: list[int]) -> int:
    """How many pairs are joined among the first nodes of an order."""
    return sum({link.left, link.right}.issubset(order[:_LARGEST_CORE]) for link in fits.problem.links)


def core_nodes(
    fits: Fits, order: list[int], count: int, deadline: Deadline
) -> tuple[list[int], NDArray[np.int32]]:
    """The longest start of the order that holds a cycle and occurs, and the nodes of `count` matches."""
    core, nodes = order[:0], np.empty(0, np.int32)
    for size in range(3, min(_LARGEST_CORE + 1, len(order))):
        if core_links(fits, order[:size]) >= size:
            part, ration = _part(fits, order[:size]), _Ration(deadline)
            found = find_matches(fits.indexes, part, fits.ranking, count, ration, on_progress=ration.count)
            if len(found.scores):
                core, nodes = order[:size], found.nodes.ravel()
            if not (len(found.scores) and found.complete):
                break
    return core, nodes


def _part(fits: Fits, kept: list[int]) -> Pattern:
    pattern = fits.pattern
    nodes = tuple(pattern.nodes[place] for place in kept)
    names: set[str | None] = {node.variable for node in nodes}
    edges = tuple(edge for edge in pattern.edges if {edge.source, edge.target} <= names)
    names.update(edge.variable for edge in edges)
    return Pattern(nodes, edges, tuple(part for part in pattern.conditions if variables_of(part) <= names))
