"""A pattern's mirror images: which need not be walked, and whether a match can still be met twice.

Two mappings with the same edges differ by a permutation of the pattern's nodes. Where that permutation
keeps every condition, an order on the network nodes leaves one of them (Grochow and Kellis, RECOMB 2007).
Where it may hold for some matches and not for others, repeats must be removed afterwards.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterator, Sequence
from functools import cached_property
from itertools import combinations, islice
from math import prod

from graphlode.search.problem import Problem
from graphlode.search.symmetry import Symmetry

Pair = tuple[int, int]
_MOST_TRIES = 20_000


class _TooHard(Exception):
    """The search for a permutation was given up."""


class Mirrors:
    """`order` lists the nodes so that each touches an earlier one. `singled_out` variables swap with none."""

    def __init__(
        self,
        problem: Problem,
        order: Sequence[int],
        singled_out: Collection[str] = (),
        keep_all: bool = False,
    ) -> None:
        self._problem, self._order, self._tries = problem, list(order), 0
        pattern = problem.pattern
        unique, forbidden = problem.entanglement([*problem.joint_conditions, *problem.late_conditions])
        unique |= set(singled_out)
        self._edge_colours = [
            (strand.fit, number if problem.query.in_order or edge.variable in unique else None)
            for number, (strand, edge) in enumerate(zip(problem.strands, pattern.edges, strict=True))
        ]
        edges: defaultdict[Pair, Counter[Hashable]] = defaultdict(Counter)
        for strand, colour in zip(problem.strands, self._edge_colours, strict=True):
            for near in strand.ends:
                edges[near, strand.other(near)][strand.way_from(near), colour] += 1
        colours = problem.node_colours(unique)
        ties = {pair: frozenset(between.items()) for pair, between in edges.items()}
        self._symmetry = Symmetry(colours, ties, forbidden, keep_all or problem.query.ranking.all_mappings)

    @cached_property
    def _shapes(self) -> list[int]:
        """Equal for nodes that could swap places if only the bare shape counted."""
        neighbors = self._problem.neighbors
        shapes = list(map(len, neighbors))
        for _ in range(len(shapes) // 2):
            shapes = [
                hash((own, *sorted(shapes[far] for far in near)))
                for own, near in zip(shapes, neighbors, strict=True)
            ]
        return shapes

    @cached_property
    def orbits(self) -> list[list[int]]:
        """For each node in order, those that can take its place while the earlier ones stay."""
        order = self._order
        return [
            sorted(self._symmetry.twins(order[:step], node), key=order.index)
            for step, node in enumerate(order)
        ]

    @property
    def count(self) -> int:
        """The mappings that each walked one stands for."""
        return prod(len(orbit) + 1 for orbit in self.orbits)

    @cached_property
    def lower_nodes(self) -> list[Pair]:
        """Pairs of pattern nodes of which the first takes the lower network node."""
        return [
            (node, other) for node, orbit in zip(self._order, self.orbits, strict=True) for other in orbit
        ]

    @cached_property
    def lower_entries(self) -> list[Pair]:
        """Pairs of twin edges between the same nodes, of which the first takes the lower entry."""
        return [
            (first, second)
            for first, second, near in self._parallel()
            if self._edge_colours[first] == self._edge_colours[second]
            and self._problem.strands[first].way_from(near) == self._problem.strands[second].way_from(near)
        ]

    @cached_property
    def repeats(self) -> bool:
        """Whether two walked mappings, or choices of entries, may be the same match."""
        ranking = self._problem.query.ranking
        if ranking.all_edges and any(
            (first, second) not in self.lower_entries and self._may_swap(first, near, second, near)
            for first, second, near in self._parallel()
        ):
            return True
        try:
            return not ranking.all_mappings and any(
                self._images(step) != orbit for step, orbit in enumerate(self.orbits)
            )
        except _TooHard:
            return True

    def look_alikes(self, most: int) -> list[list[int]] | None:
        """Every permutation that may turn a mapping into another of the same match, unless there are more."""
        size = len(self._order)
        if self._problem.query.ranking.all_mappings:
            return [list(range(size))]
        self._tries = 0
        try:
            found = list(islice(self._extend([]), most + 1))
        except _TooHard:
            return None
        by_node = [[images[self._order.index(node)] for node in range(size)] for images in found]
        return by_node if len(found) <= most else None

    def _parallel(self) -> Iterator[tuple[int, int, int]]:
        for pair, bundle in self._problem.bundles.items():
            yield from ((first, second, min(pair)) for first, second in combinations(bundle, 2))

    def _may_meet(self, node: int, image: int) -> bool:
        first, second = self._problem.domains[node], self._problem.domains[image]
        return first is second or self._problem.effort.once((first, second), lambda: first.meets(second))

    def _tie_may_meet(self, pair: Pair, image: Pair) -> bool:
        own, theirs = (self._problem.bundles.get(frozenset(ends), ()) for ends in (pair, image))
        return len(own) == len(theirs) and all(
            any(self._may_swap(first, pair[0], second, image[0]) for second in theirs) for first in own
        )

    def _may_swap(self, first: int, first_near: int, second: int, second_near: int) -> bool:
        """Whether one network edge could serve both pattern edges, seen from these ends."""
        query, effort = self._problem.query, self._problem.effort
        one, other = self._problem.strands[first], self._problem.strands[second]
        labels = set(one.fit.kind.labels), set(other.fit.kind.labels)
        opposed = one.way_from(first_near) * other.way_from(second_near) < 0
        if (all(labels) and labels[0].isdisjoint(labels[1])) or (
            opposed and effort.once("all directed", effort.graph.directed.all)
        ):
            return False
        # Rows in a strict order can be laid on the pattern's edges in one way only.
        strict = query.in_order and not query.allow_ties and query.ranking.all_edges
        return first == second or not strict or any(strand.fit.untimed for strand in self._problem.strands)

    def _images(self, step: int) -> list[int]:
        """The nodes that may take a step's place in some match, while the earlier ones stay."""
        fixed = self._order[:step]
        return [
            image
            for image in self._order[step + 1 :]
            if self._may_follow(fixed, image) and any(self._extend([*fixed, image]))
        ]

    def _may_follow(self, images: list[int], image: int) -> bool:
        node = self._order[len(images)]
        return (
            self._shapes[node] == self._shapes[image]
            and image not in images
            and self._may_meet(node, image)
            and all(
                self._tie_may_meet((node, earlier), (image, its))
                for earlier, its in zip(self._order, images, strict=False)
            )
        )

    def _extend(self, images: list[int]) -> Iterator[list[int]]:
        """The permutations that take the first nodes of the order to these images."""
        if len(images) == len(self._order):
            yield images
            return
        self._tries += 1
        if self._tries > _MOST_TRIES:
            raise _TooHard
        for image in self._order:
            if self._may_follow(images, image):
                yield from self._extend([*images, image])
