"""A relation: the node pairs that can stand for one link of a pattern, best first, with node pointers."""

from __future__ import annotations

import threading
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Generic, NamedTuple, TypedDict, TypeVar

import numpy as np
from numpy.typing import NDArray

from graphlode.compiled import address, compiled, frozen, kernel, prefetch
from graphlode.index.pairs import PairFields, PairTable, index_pairs, table_bytes
from graphlode.network.ordering import best_first
from graphlode.network.rows import runs
from graphlode.pattern.model import MAX_NODES
from graphlode.records import Address

# Sixteen bytes, so that a short list is one cache line.
ENTRY = np.dtype([("neighbor", np.int32), ("row", np.int32), ("score", np.float64)])
COUNT_LIMIT = MAX_NODES
_AHEAD = 16

Part = TypeVar("Part")


class OnDemand(Generic[Part]):
    """A part that many searches never read. It is built only once, since kernels hold on to its address."""

    def __init__(self, part: Part | Callable[[], Part]) -> None:
        self._part, self._lock = part, threading.Lock()

    @property
    def built(self) -> bool:
        return not callable(self._part)

    def get(self) -> Part:
        with self._lock:
            if callable(self._part):
                self._part = self._part()
            return self._part


class Span(NamedTuple):
    """A range of node numbers."""

    start: int
    stop: int

    @property
    def size(self) -> int:
        return self.stop - self.start


class ListFields(TypedDict, total=False):
    """Keywords for a record that reads a side's lists."""

    offsets: Address
    entries: Address


@dataclass(frozen=True, eq=False)
class Side:
    """A relation seen from one end: each node's partners, best first."""

    span: Span
    offsets: NDArray[np.uint32]
    lists: OnDemand[NDArray[np.void]]
    best: NDArray[np.float64]
    """Each node's best score, or -inf."""
    count: NDArray[np.uint8]
    """Each node's number of partners, up to COUNT_LIMIT."""

    @property
    def entries(self) -> NDArray[np.void]:
        return self.lists.get()

    @cached_property
    def lists_at(self) -> ListFields:
        return ListFields(offsets=address(self.offsets, self.span.start), entries=address(self.entries))

    @property
    def nbytes(self) -> int:
        return (
            self.offsets.nbytes
            + ENTRY.itemsize * int(self.offsets[-1])
            + self.best.nbytes
            + self.count.nbytes
        )


class Choices(NamedTuple):
    """Every way to pick each pair's edges, for conditions that may rule out the best way."""

    starts: NDArray[np.int32]
    score: NDArray[np.float64]
    edges: NDArray[np.int32]


class RowFields(TypedDict):
    """Keywords for a record that reads a relation's rows. `PlanLink` says what they hold."""

    rows: int
    scores: Address
    choice_starts: Address
    choice_scores: Address
    choice_edges: Address
    width: int


@dataclass(frozen=True, eq=False)
class Relation:
    """Each pair of nodes stands once. Its row number is a total order that settles equal scores."""

    left: NDArray[np.int32]
    right: NDArray[np.int32]
    score: NDArray[np.float64]
    edges: NDArray[np.int32]
    """One column for each pattern edge between the two nodes."""
    sides: tuple[Side, Side]
    """From the left and from the right. One object for both, if a row stands for both orders of its pair."""
    table: OnDemand[PairTable]
    choices: Choices | None = None

    def __len__(self) -> int:
        return len(self.score)

    @property
    def symmetric(self) -> bool:
        return self.sides[0] is self.sides[1]

    @cached_property
    def row_fields(self) -> RowFields:
        chosen = self.choices or self
        return RowFields(
            rows=len(self),
            scores=address(self.score),
            choice_starts=address(self.choices.starts) if self.choices else 0,
            choice_scores=address(chosen.score),
            choice_edges=address(chosen.edges),
            width=self.edges.shape[1],
        )

    @cached_property
    def end_fields(self) -> PairFields:
        """Those of `pairs` that need no table."""
        return PairFields(left=address(self.left), right=address(self.right), symmetric=self.symmetric)

    @cached_property
    def pairs(self) -> PairFields:
        return self.table.get().fields(self.left, self.right, self.symmetric)

    @property
    def nbytes(self) -> int:
        arrays: tuple[Any, ...] = (self.left, self.right, self.score, self.edges, *(self.choices or ()))
        sides = sum(side.nbytes for side in set(self.sides))
        return sum(array.nbytes for array in arrays) + sides + table_bytes(len(self))

    def take(self, rows: NDArray[np.integer]) -> Relation:
        """The relation of only these rows, which ascend."""
        spans = self.sides[0].span, self.sides[1].span
        if self.choices is None:
            options = Options(self.left[rows], self.right[rows], self.score[rows], self.edges[rows])
            return build_relation(options, spans, self.symmetric, distinct=True)
        counts = np.diff(self.choices.starts)[rows]
        picked, owners = runs(self.choices.starts[rows], counts), np.repeat(rows, counts)
        options = Options(
            self.left[owners], self.right[owners], self.choices.score[picked], self.choices.edges[picked]
        )
        return build_relation(options, spans, self.symmetric, keep_choices=True)


class Options(NamedTuple):
    """Ways to match a link. A pair may repeat; among equal scores the earlier way wins."""

    left: NDArray[np.int32]
    right: NDArray[np.int32]
    score: NDArray[np.float64]
    edges: NDArray[np.int32]

    def take(self, positions: NDArray[np.integer] | NDArray[np.bool_] | slice) -> Options:
        if isinstance(positions, slice):
            return Options._make(column[positions] for column in self)
        if positions.dtype == np.bool_:
            positions = np.flatnonzero(positions)
        return Options._make(column.take(positions, axis=0) for column in self)


def build_relation(
    options: Options,
    spans: tuple[Span, Span],
    symmetric: bool,
    *,
    keep_choices: bool = False,
    distinct: bool = False,
) -> Relation:
    """A symmetric relation's options have `left < right`. `distinct` promises that no pair repeats."""
    options, choices = sorted_options(options, stable=not distinct), None
    table: OnDemand[PairTable] = OnDemand(lambda: index_pairs(left, right)[0])
    if not distinct:
        pairs, rows, count = index_pairs(options.left, options.right)
        table = OnDemand(pairs)
        if count < len(rows):
            if keep_choices:
                grouped = np.argsort(rows, kind="stable")
                starts = np.searchsorted(rows[grouped], np.arange(count + 1)).astype(np.int32)
                choices = Choices(starts, options.score[grouped], options.edges[grouped])
            options = options.take(np.diff(np.maximum.accumulate(rows), prepend=-1) > 0)
    left, right, score, edges = (frozen(column) for column in options)
    from_left = _build_side(left, right, score, spans[0], symmetric)
    from_right = from_left if symmetric else _build_side(right, left, score, spans[1], False)
    return Relation(left, right, score, edges, (from_left, from_right), table, choices)


def sorted_options(options: Options, stable: bool = True) -> Options:
    """Best first."""
    score = options.score
    if (score[1:] <= score[:-1]).all():
        return options
    if (score[1:] >= score[:-1]).all():
        return options.take(_reversal(frozen(score)) if stable else slice(None, None, -1))
    return options.take(best_first(score))


@compiled
def _reversal(score: NDArray[np.float64]) -> NDArray[np.int64]:
    """Descending order of ascending scores, which keeps equal ones as they stand."""
    order = np.empty(len(score), np.int64)
    stop = len(score)
    for start in range(len(score) - 1, -1, -1):
        if start == 0 or score[start - 1] != score[start]:
            for position in range(start, stop):
                order[len(score) - stop + position - start] = position
            stop = start
    return order


def _build_side(
    near: NDArray[np.int32], far: NDArray[np.int32], score: NDArray[np.float64], span: Span, both_ways: bool
) -> Side:
    offsets = np.zeros(span.size + 1, np.uint32)
    best, count = np.full(span.size, -np.inf), np.empty(span.size, np.uint8)
    _summarise(near, far, score, span.start, both_ways, offsets, best, count)

    def group() -> NDArray[np.void]:
        entries = np.empty(offsets[-1], ENTRY)
        _group_rows(near, far, score, span.start, both_ways, offsets.copy(), entries)
        return frozen(entries)

    return Side(span, frozen(offsets), OnDemand(group), frozen(best), frozen(count))


@kernel
def _summarise(
    near: NDArray[np.int32],
    far: NDArray[np.int32],
    score: NDArray[np.float64],
    first_node: int,
    both_ways: bool,
    offsets: NDArray[np.uint32],
    best: NDArray[np.float64],
    count: NDArray[np.uint8],
) -> None:
    for row in range(len(near) - 1, -1, -1):
        offsets[near[row] - first_node + 1] += 1
        best[near[row] - first_node] = score[row]
        if both_ways:
            offsets[far[row] - first_node + 1] += 1
            best[far[row] - first_node] = score[row]
    total = 0
    for node in range(len(count)):
        count[node] = min(offsets[node + 1], COUNT_LIMIT)
        total += offsets[node + 1]
        offsets[node + 1] = total


@kernel
def _group_rows(
    near: NDArray[np.int32],
    far: NDArray[np.int32],
    score: NDArray[np.float64],
    first_node: int,
    both_ways: bool,
    free: NDArray[np.uint32],
    entries: NDArray[np.void],
) -> None:
    """A counting sort by node, which leaves each node's rows in order."""
    for row in range(len(near)):
        if row + _AHEAD < len(near):
            prefetch(np.int64(entries.ctypes.data) + 16 * np.int64(free[near[row + _AHEAD] - first_node]))
        node, neighbor = near[row], far[row]
        for _ in range(2 if both_ways else 1):
            entry = entries[free[node - first_node]]
            free[node - first_node] += 1
            entry["neighbor"], entry["row"], entry["score"] = neighbor, row, score[row]
            node, neighbor = neighbor, node
