"""Patterns of the FIRST paper's five shapes that occur in a network, or miss by a known number of edges."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from itertools import combinations, pairwise
from random import Random

import networkx as nx

from graphlode import Network, Pattern
from graphlode.pattern.model import PatternEdge, PatternNode

SHAPES = {
    "Star": [(0, leaf) for leaf in range(1, 6)],
    "Extended star": [(0, 1), (0, 2), (0, 3), (1, 4), (2, 5), (3, 6)],
    "Line": list(pairwise(range(5))),
    "Loop": [*pairwise(range(5)), (4, 0)],
    "Clique": list(combinations(range(4), 2)),
}
MOST_MISSED = 3
_TRIES = 40


def shaped(pairs: list[tuple[int, int]], types: list[str] | None = None) -> Pattern:
    size = max(map(max, pairs)) + 1
    nodes = tuple(PatternNode(f"n{node}", (types[node],) if types else ()) for node in range(size))
    return Pattern(nodes, tuple(PatternEdge(f"n{one}", f"n{other}") for one, other in pairs))


def with_node(pattern: Pattern, place: int, **changes: object) -> Pattern:
    nodes = (replace(node, **changes) if at == place else node for at, node in enumerate(pattern.nodes))
    return replace(pattern, nodes=tuple(nodes))


def with_edge(pattern: Pattern, place: int, **changes: object) -> Pattern:
    edges = (replace(edge, **changes) if at == place else edge for at, edge in enumerate(pattern.edges))
    return replace(pattern, edges=tuple(edges))


class CaseMaker:
    """Takes types and labels from a real occurrence, and changes some of them until the pattern misses."""

    def __init__(self, network: Network, seed: int = 0) -> None:
        self._network, self._random = network, Random(seed)
        self._types, self._labels = (list(network.info()[kind]) for kind in ("types", "labels"))
        self._occurs = cache(lambda pattern: bool(self._any_match(pattern)))

    def cases(self, shape: str, labelled: bool) -> Iterator[tuple[int, Pattern]]:
        """One pattern for each number of missed edges, from 0, that some tries come upon."""
        pattern = self._occurrence(shape, labelled) if self._labels or not labelled else None
        if pattern is None:
            return
        yield 0, pattern
        wanted = set(range(1, MOST_MISSED + 1))
        for _ in range(_TRIES):
            changed = pattern
            for _ in range(self._random.randint(1, 4)):
                changed = self._changed(changed, labelled)
            if wanted and (missed := self.fewest_missing(changed)) in wanted:
                wanted.remove(missed)
                yield missed, changed

    def fewest_missing(self, pattern: Pattern) -> int | None:
        """The fewest edges without which each piece occurs. No near match can miss fewer."""
        for count in range(MOST_MISSED + 1):
            for kept in combinations(pattern.edges, len(pattern.edges) - count):
                if all(map(self._occurs, _pieces(pattern, kept))):
                    return count
        return None

    def _any_match(self, pattern: Pattern) -> list:
        edges = tuple(replace(edge, importance=0.0) for edge in pattern.edges)
        return self._network.match(replace(pattern, edges=edges), k=1).matches

    def _occurrence(self, shape: str, labelled: bool) -> Pattern | None:
        ids = self._network._graph.ids
        for _ in range(_TRIES):
            pinned = with_node(shaped(SHAPES[shape]), 0, pin=ids[self._random.randrange(len(ids))])
            for match in self._any_match(pinned):
                pattern = shaped(SHAPES[shape], list(match.types.values()))
                for place, edge in enumerate(match.edges if labelled else ()):
                    pattern = with_edge(pattern, place, labels=(edge.label,))
                return pattern
        return None

    def _changed(self, pattern: Pattern, labelled: bool) -> Pattern:
        random = self._random
        if labelled and random.random() < 0.5:
            return with_edge(
                pattern, random.randrange(len(pattern.edges)), labels=(random.choice(self._labels),)
            )
        return with_node(pattern, random.randrange(len(pattern.nodes)), types=(random.choice(self._types),))


def _pieces(pattern: Pattern, edges: tuple[PatternEdge, ...]) -> Iterator[Pattern]:
    for piece in nx.connected_components(nx.Graph((edge.source, edge.target) for edge in edges)):
        nodes = tuple(node for node in pattern.nodes if node.variable in piece)
        yield Pattern(nodes, tuple(edge for edge in edges if edge.source in piece))


def revisions(pattern: Pattern, types: list[str], random: Random) -> Iterator[Pattern]:
    """An analyst's next steps, in turn: add an edge, retype a node, add a node, undo the edge."""
    joined = {frozenset((edge.source, edge.target)) for edge in pattern.edges}
    variables = [node.variable for node in pattern.nodes]
    apart = [pair for pair in combinations(variables, 2) if frozenset(pair) not in joined]
    added = (PatternEdge(*random.choice(apart)),) if apart else ()
    if added:
        yield (pattern := replace(pattern, edges=added + pattern.edges))
    place = random.randrange(len(variables))
    others = [name for name in types if (name,) != pattern.nodes[place].types]
    yield (pattern := with_node(pattern, place, types=(random.choice(others),)))
    node, edge = PatternNode("added", (random.choice(types),)), PatternEdge(random.choice(variables), "added")
    yield (pattern := replace(pattern, nodes=(*pattern.nodes, node), edges=(*pattern.edges, edge)))
    if added:
        yield replace(pattern, edges=pattern.edges[1:])
