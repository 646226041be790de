"""Bounds for a plan's arcs that cost nothing to make, since the indexes already hold them."""

from collections.abc import Iterator

from graphlode.index.indexes import MetapathIndex
from graphlode.index.metapaths import Metapath
from graphlode.search.by_weight.plan import Arc, Bound
from graphlode.search.domains import Domain


def edge_bound(arc: Arc) -> Bound:
    """Nothing but the best unused score of the link's own list."""
    return None, [arc.number]


def metapath_bound(index: MetapathIndex, depth: int, domains: list[Domain], arc: Arc) -> Bound:
    """The longest indexed path that starts with the arc (Gupta et al., Algorithm 2), else its best edge."""
    best: Bound = arc.edge.side(arc.near).best, [arc.number]
    start = domains[arc.near].types
    if len(start) == 1:
        for metapath, numbers in _paths(domains, arc, start, [], depth):
            if len(numbers) > len(best[1]) and metapath in index.columns:
                best = index.columns[metapath].weight, numbers
    return best


def _paths(
    domains: list[Domain], arc: Arc, metapath: Metapath, numbers: list[int], depth: int
) -> Iterator[tuple[Metapath, list[int]]]:
    types = domains[arc.far].types
    if depth and arc.edge.plain and len(types) == 1:
        metapath, numbers = metapath + types, [*numbers, arc.number]
        yield metapath, numbers
        for onward in arc.beyond:
            yield from _paths(domains, onward, metapath, numbers, depth - 1)
