"""The candidate filter: a node must reach at least as much, along each metapath, as the pattern node does."""

from collections import Counter, defaultdict

import numpy as np
from numpy.typing import NDArray

from graphlode.index.indexes import MetapathIndex
from graphlode.index.metapaths import Metapath
from graphlode.search.by_weight.links import Linked


def filter_candidates(problem: Linked, index: MetapathIndex, depth: int) -> list[NDArray[np.bool_]]:
    """For each pattern node, which nodes of its span remain (Gupta et al., Algorithm 1)."""
    types = [domain.types[0] if len(domain.types) == 1 else None for domain in problem.domains]
    masks = []
    for node, domain in enumerate(problem.domains):
        sides = Counter(problem.links[link].side(node) for link in problem.links_at[node].values())
        needs = [(side.count, need) for side, need in sides.items()]
        for path, ends in _pattern_topology(problem, types, node, depth).items():
            if len(path) > 2 and path in index.columns:
                needs.append((index.columns[path].ends, len(ends)))
            elif len(path) == 2 and (side := index.side(*path)) and sides[side] < len(ends):
                needs.append((side.count, len(ends)))
        mask = needs[0][0] >= needs[0][1]
        for counts, need in needs[1:]:
            mask &= counts >= need
        if domain.mask is not None:
            mask &= domain.mask
        masks.append(mask)
    return masks


def _pattern_topology(
    problem: Linked, types: list[int | None], start: int, depth: int
) -> dict[Metapath, set[int]]:
    """The ends of the simple paths from one pattern node, by metapath. Nodes of several types end a path."""
    ends: defaultdict[Metapath, set[int]] = defaultdict(set)
    start_type = types[start]
    paths: list[tuple[tuple[int, ...], Metapath]] = [] if start_type is None else [((start,), (start_type,))]
    for _ in range(depth):
        paths = [
            ((*nodes, neighbor), (*metapath, neighbor_type))
            for nodes, metapath in paths
            for neighbor in problem.links_at[nodes[-1]]
            if (neighbor_type := types[neighbor]) is not None and neighbor not in nodes
        ]
        for nodes, metapath in paths:
            ends[metapath].add(nodes[-1])
    return ends
