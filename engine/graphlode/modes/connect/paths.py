"""The strongest paths between the entities, within an answer."""

import math
from collections.abc import Iterator, Mapping, Sequence
from heapq import merge
from itertools import chain, combinations, islice, pairwise

from graphlode.modes.connect.connection import ConnectionPath
from graphlode.results import Edge

MOST_PATHS = 12
_MOST_TRIED = 40
_Route = tuple[float, list[str]]


def strongest_paths(
    entities: Sequence[str], edges: Sequence[Edge], names: Mapping[str, str], directed: bool
) -> list[ConnectionPath]:
    """Paths that pass no third entity, strongest first. Those needed to join all entities are always in."""
    import networkx as nx

    graph = nx.Graph()
    for edge in sorted(edges, key=lambda edge: edge.score or 0):
        graph.add_edge(edge.source, edge.target, edge=edge, length=-math.log(edge.score or 1))

    def routes(start: str, end: str) -> Iterator[_Route]:
        others = set(entities) - {start, end}

        def length(near: str, far: str, values: dict) -> float | None:
            return None if near in others or far in others else values["length"]

        try:
            for nodes in nx.shortest_simple_paths(graph, start, end, weight=length):
                yield nx.path_weight(graph, nodes, "length"), nodes
        except nx.NetworkXNoPath:
            return

    by_pair = (routes(*pair) for pair in combinations(entities, 2))
    firsts = sorted(
        ((first, rest) for rest in by_pair for first in islice(rest, 1)), key=lambda pair: pair[0]
    )
    joined, chosen, others = nx.utils.UnionFind(), [], []
    for first, rest in firsts:
        start, end = first[1][0], first[1][-1]
        if joined[start] == joined[end]:
            others.append(chain([first], rest))
        else:
            joined.union(start, end)
            chosen.append(first)
            others.append(chain(rest))
    told = {link for route in chosen for link in _links(route)}
    weaker = islice(merge(*others), _MOST_TRIED)
    while len(chosen) < MOST_PATHS and len(told) < graph.number_of_edges() and (route := next(weaker, None)):
        # A path made only of pieces of stronger ones says nothing new.
        if not told >= _links(route):
            told |= _links(route)
            chosen.append(route)

    paths = []
    for length, nodes in sorted(chosen):
        along = [graph.edges[pair]["edge"] for pair in pairwise(nodes)]
        paths.append(ConnectionPath(nodes, along, math.exp(-length), _text(nodes, along, names, directed)))
    return paths


def _links(route: _Route) -> set[frozenset[str]]:
    return set(map(frozenset, pairwise(route[1])))


def _text(nodes: list[str], edges: list[Edge], names: Mapping[str, str], directed: bool) -> str:
    words = [names[nodes[0]]]
    for edge, node in zip(edges, nodes[1:], strict=True):
        line = f"-[{edge.label}]-" if edge.label else "--"
        if directed and edge.directed:
            line = f"{line}>" if edge.target == node else f"<{line}"
        words += [line, names[node]]
    return " ".join(words)
