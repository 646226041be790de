"""Bounds along a spanning tree of a pattern, for every plan and mode that needs them.

Suppose that nodes need not differ and that cycles need not close. The branches at a node then no longer
depend on each other, so one pass from the leaves finds the best that each can add, for all network nodes at
once. Every real match is such a tree and more, so none scores above it. With sums in the place of maxima,
the same pass counts the trees.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Sequence
from typing import Any, Generic, NamedTuple, Protocol, TypeVar


class Joining(Protocol):
    @property
    def ends(self) -> tuple[int, int]: ...


Edge = TypeVar("Edge", bound=Joining)
Column = TypeVar("Column")


class Arc(NamedTuple, Generic[Edge]):
    """An edge as an order of the nodes meets it: from the earlier node to the later."""

    number: int
    edge: Edge
    near: int
    far: int
    beyond: list[Arc[Edge]]
    """The arcs that start at `far`, unless this one closes a cycle."""
    closes: bool = False
    """Another arc leads to `far`, and counts all that lies there."""


class Tree(NamedTuple, Generic[Edge]):
    order: list[int]
    arriving: dict[int, list[Arc[Edge]]]
    """For each node, the arcs from earlier ones, in the order of those."""
    leaving: dict[int, list[Arc[Edge]]]

    @property
    def arcs(self) -> list[Arc[Edge]]:
        return [arc for node in self.order for arc in self.arriving[node]]


def lay_out(
    edges: Sequence[Edge], order: list[int], preference: Callable[[int, int], Any] = lambda _, step: step
) -> Tree[Edge]:
    """Of the arcs to a node, the one with the least `preference(number, step of its near node)` leads on."""
    step = {node: place for place, node in enumerate(order)}
    ways_in: dict[int, list[tuple[int, int]]] = {node: [] for node in order}
    for number, edge in enumerate(edges):
        near_step, far_step = sorted(map(step.__getitem__, edge.ends))
        ways_in[order[far_step]].append((near_step, number))
    tree: Tree[Edge] = Tree(order, {node: [] for node in order}, {node: [] for node in order})
    for far in order[1:]:
        leading = min(ways_in[far], key=lambda way: preference(way[1], way[0]))[1]
        for near_step, number in sorted(ways_in[far]):
            near, closes = order[near_step], number != leading
            arc = Arc(number, edges[number], near, far, [] if closes else tree.leaving[far], closes)
            tree.arriving[far].append(arc)
            tree.leaving[near].append(arc)
    return tree


def subtree(arc: Arc[Edge]) -> list[int]:
    """The numbers of an arc and of all arcs beyond it."""
    return [arc.number, *(number for onward in arc.beyond for number in subtree(onward))]


class TreePass(ABC, Generic[Edge, Column]):
    """A subclass says what a column over network nodes holds, and how to carry one along its kind of list."""

    keeps_nodes = True

    def __init__(self) -> None:
        self.at: dict[int, Column] = {}
        """What `gather` last gave for each pattern node, if the subclass `keeps_nodes`."""
        self._reached: dict[Hashable, Column] = {}

    def gather(self, node: int, arcs: Sequence[Arc[Edge]]) -> Column:
        """A pattern node together with these branches from it."""
        total = self.start(node)
        for arc in arcs:
            total = self.join(arc, total, self.reach(arc))
        if self.keeps_nodes:
            self.at[node] = total
        return total

    def reach(self, arc: Arc[Edge]) -> Column:
        """An arc with all beyond it, over its near nodes. Trees that have a branch in common share it."""
        key = arc.near, *subtree(arc)
        if key not in self._reached:
            onward = self.closing_at(arc.far) if arc.closes else self.gather(arc.far, arc.beyond)
            self._reached[key] = self.along(arc, onward)
        return self._reached[key]

    @abstractmethod
    def start(self, node: int) -> Column:
        """A pattern node by itself."""

    def closing_at(self, node: int) -> Column:
        """The same for an arc that closes a cycle, which must not count the node's own score again."""
        return self.start(node)

    @abstractmethod
    def along(self, arc: Arc[Edge], onward: Column) -> Column:
        """From a column over the arc's far nodes to one over its near nodes."""

    @abstractmethod
    def join(self, arc: Arc[Edge], total: Column, branch: Column) -> Column:
        """Add the arc's branch to what its near node has so far."""
