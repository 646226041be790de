"""All that is built once for a network and kept: its indexes for each measure, and other derived data."""

import time
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphlode.compiled import spread
from graphlode.control import Control, checkpoint
from graphlode.dicts import IndexCost
from graphlode.errors import QueryError
from graphlode.index.links import LinkKind, build_link
from graphlode.index.metapaths import BYTES_PER_CELL, Column, Metapath, three_edge_column, two_edge_column
from graphlode.index.relation import OnDemand, Relation, Side
from graphlode.index.triangles import edges_in_triangles, share_in_triangles
from graphlode.measures import entry_values
from graphlode.network.edge_table import totals
from graphlode.network.graph import Graph
from graphlode.network.memo import Built, Memo
from graphlode.query.scoring import Ranking

MAX_DEPTH = 3
_MAX_LISTS = 250
_MAX_METAPATHS = 4000
_BYTES_PER_POINTER = 13
_BYTES_PER_EDGE = 64
_LEAST_BUDGET = 256 << 20
# Below this many edges, handing work to another thread costs more than it saves.
_EDGES_WORTH_A_THREAD = 20_000


@dataclass
class MetapathIndex:
    """The indexes of one measure. Past the budget, only the largest lists and most frequent metapaths."""

    lists: dict[tuple[int, int], Relation] = field(default_factory=dict)
    """Sorted edge lists with their node pointers, by (lower, higher) type."""
    columns: dict[Metapath, Column] = field(default_factory=dict)
    seconds: list[float] = field(default_factory=list)
    """The build time of each depth that is built."""

    def side(self, near_type: int, far_type: int) -> Side | None:
        relation = self.lists.get((min(near_type, far_type), max(near_type, far_type)))
        return None if relation is None else relation.sides[near_type > far_type]


@dataclass(frozen=True)
class TriangleIndex:
    edges: NDArray[np.int32]
    """The edges that lie in a triangle."""
    lists: dict[tuple[int, int], Relation]
    """The sorted edge lists, cut down to those."""
    seconds: float

    @property
    def nbytes(self) -> int:
        return self.edges.nbytes + sum(relation.nbytes for relation in self.lists.values())


def check_depth(depth: int) -> None:
    if isinstance(depth, bool) or not isinstance(depth, int | np.integer) or not 1 <= depth <= MAX_DEPTH:
        raise QueryError(f"D must be a whole number from 1 to {MAX_DEPTH}, not {depth!r}.")


class Indexes:
    """Safe to use from several threads. `budget` bounds, in bytes, each depth of each measure's index."""

    def __init__(self, graph: Graph, budget: int | None = None) -> None:
        self.graph = graph
        self.budget = max(_LEAST_BUDGET, _BYTES_PER_EDGE * graph.edge_count) if budget is None else budget
        self.by_measure: defaultdict[str, MetapathIndex] = defaultdict(MetapathIndex)
        self._memo = Memo()
        self.forget_derived()

    def cached(self, key: Hashable, build: Callable[[], Built], control: Control | None = None) -> Built:
        """What `build` gives, built on first use. A wait for another thread's build can be stopped."""
        return self._memo.get(key, build, control)

    def values(self, measure: str, control: Control | None = None) -> NDArray[np.float64]:
        """Each edge's measure."""
        if measure == "weight":
            return self.graph.weight
        return entry_values(self.graph, totals(self.graph), measure, control)

    def metapaths(self, measure: str, depth: int, control: Control | None = None) -> MetapathIndex:
        """The measure's index, built to at least this depth."""
        check_depth(depth)
        self.values(measure, control)
        index = self.by_measure[measure]
        while (built := len(index.seconds)) < depth:
            self.cached(
                ("depth", measure, built + 1), lambda: self._deepen(measure, built + 1, control), control
            )
        return index

    def triangles(self, control: Control | None = None) -> TriangleIndex:
        def build() -> TriangleIndex:
            started, graph = time.perf_counter(), self.graph
            edges, pairs = (
                edges_in_triangles(graph, control),
                list(self.metapaths("weight", 1, control).lists),
            )
            lists = self._spread(
                lambda ends: build_link(graph, _list_kind("weight", ends), graph.weight, among=edges), pairs
            )
            self.complete(side.lists for relation in lists for side in relation.sides)
            return TriangleIndex(edges, dict(zip(pairs, lists, strict=True)), time.perf_counter() - started)

        return self.cached("triangles", build, control)

    @property
    def share_in_triangles(self) -> float:
        """About what share of the edges lie in a triangle. It needs no index."""
        return self.cached("share in triangles", lambda: share_in_triangles(self.graph))

    def describe(self, measure: str, depth: int) -> IndexCost:
        index = self.by_measure[measure]
        columns = [column for path, column in list(index.columns.items()) if len(path) <= depth + 1]
        kept = len(columns) + sum(1 + (low != high) for low, high in index.lists)
        return {
            "d": int(depth),
            "bytes": sum(relation.nbytes for relation in index.lists.values())
            + BYTES_PER_CELL * sum(len(column.ends) for column in columns),
            "seconds": sum(index.seconds[:depth]),
            "metapaths": kept,
            "metapaths_left_out": self._possible_metapaths(depth) - kept,
        }

    def relations(self, kinds: Iterable[LinkKind]) -> dict[LinkKind, Relation]:
        """Each kind's relation: from the index, from the recently used ones, or built now."""
        distinct = list(dict.fromkeys(kinds))
        missing = [kind for kind in distinct if self._indexed(kind) is None and kind not in self.recent]
        built = dict(zip(missing, self._spread(self._relation, missing), strict=True))
        return {kind: built[kind] if kind in built else self._relation(kind) for kind in distinct}

    def forget_derived(self) -> None:
        """Drop what was kept from earlier patterns, so that a timing cannot profit from it."""
        rows = len(self.graph.kept_rows or ())
        # Many tiny values must not escape the budget.
        self.recent = Memo(max(2 * self.budget, _BYTES_PER_EDGE * rows), lambda kept: kept.nbytes + 4096)
        """What searches built for their patterns, as far as memory allows. Each value has `nbytes`."""

    def _indexed(self, kind: LinkKind) -> Relation | None:
        measure, ends = kind.ranking.measure, kind.left_types + kind.right_types
        if (
            len(ends) != 2
            or measure not in self.by_measure
            or kind != _list_kind(measure, ends, kind.in_triangle)
        ):
            return None
        if kind.in_triangle:
            return self.triangles().lists.get(ends) if measure == "weight" else None
        return self.by_measure[measure].lists.get(ends)

    def _relation(self, kind: LinkKind) -> Relation:
        def build() -> _Kept:
            values, among = (
                self.values(kind.ranking.measure),
                self.triangles().edges if kind.in_triangle else None,
            )
            return _Kept(kind, build_link(self.graph, kind, values, self._whole_list(kind), among))

        if (indexed := self._indexed(kind)) is not None:
            return indexed
        # A stopped search goes on building, and the next edit is likely to need the same relation.
        return (self.recent.get(kind, build) if kind.reusable else build()).relation

    def _whole_list(self, kind: LinkKind) -> Relation | None:
        """The sorted list between a link's two types, if no parallel edges were merged in it."""
        ends, graph = kind.left_types + kind.right_types, self.graph
        listed = self.metapaths("weight", 1).lists.get(ends) if len(ends) == 2 else None
        if listed is None:
            return None
        start, stop = graph.edge_lists[ends[0], ends[1]]
        loops = (
            np.count_nonzero(graph.source[start:stop] == graph.target[start:stop]) if listed.symmetric else 0
        )
        if len(listed) + loops < stop - start:
            return None
        return self.triangles().lists[ends[0], ends[1]] if kind.in_triangle else listed

    def complete(self, parts: Iterable[OnDemand[Any]]) -> None:
        """Build the parts of relations that a search is about to read, side by side."""
        self._spread(OnDemand.get, [part for part in dict.fromkeys(parts) if not part.built])

    def _spread(self, build: Callable[[Any], Built], items: list[Any]) -> list[Built]:
        return spread(build, items, None if self.graph.edge_count > _EDGES_WORTH_A_THREAD else 1)

    def _deepen(self, measure: str, depth: int, control: Control | None) -> None:
        index, values, started = self.by_measure[measure], self.values(measure), time.perf_counter()
        keys: list[Any] = self._largest_lists() if depth == 1 else self._frequent_metapaths(index, depth)

        def build(position: int) -> Relation | Column:
            checkpoint(control, f"Building the index for D = {depth}", position / len(keys))
            if depth == 1:
                relation = build_link(self.graph, _list_kind(measure, keys[position]), values)
                for side in relation.sides:
                    side.lists.get()
                return relation
            return self._column(index, keys[position])

        built: dict[Any, Any] = dict(zip(keys, self._spread(build, list(range(len(keys)))), strict=True))
        (index.lists if depth == 1 else index.columns).update(built)
        index.seconds.append(time.perf_counter() - started)

    def _column(self, index: MetapathIndex, path: Metapath) -> Column:
        first, second = index.side(*path[:2]), index.side(*path[1:3])
        assert first is not None and second is not None
        if len(path) == 3:
            return two_edge_column(first, second, self.graph.node_range(path[2]))
        return three_edge_column(first, index.columns[path[1:]], second.span.start)

    def _largest_lists(self) -> list[tuple[int, int]]:
        graph = self.graph
        order = np.argsort(-np.diff(graph.list_starts), kind="stable")[:_MAX_LISTS]
        pointer_bytes = _BYTES_PER_POINTER * np.diff(graph.type_starts)[graph.list_types[order]].sum(axis=1)
        return [
            (low, high)
            for low, high in graph.list_types[order[np.cumsum(pointer_bytes) <= self.budget]].tolist()
        ]

    def _frequent_metapaths(self, index: MetapathIndex, depth: int) -> list[Metapath]:
        """Each indexed metapath with one more edge in front, by the number of paths to be expected."""
        sizes = np.diff(self.graph.type_starts).tolist()
        degree: defaultdict[int, dict[int, float]] = defaultdict(dict)
        for (low, high), relation in index.lists.items():
            for near, far, side in ((low, high, relation.sides[0]), (high, low, relation.sides[1])):
                degree[near][far] = len(side.entries) / sizes[near]
        if depth == 2:
            shorter: list[Metapath] = [(near, far) for near in degree for far in degree[near]]
        else:
            shorter = list(index.columns)
        expected = {}
        for path in shorter:
            onward = degree[path[0]][path[1]] * (degree[path[1]][path[2]] if depth == 3 else 1)
            for first in degree[path[0]]:
                expected[(first, *path)] = sizes[first] * degree[first][path[0]] * onward
        ranked = sorted(expected, key=lambda path: (-expected[path], path))[:_MAX_METAPATHS]
        cells = np.cumsum([sizes[path[0]] for path in ranked])
        # In order, so that neighbouring columns read the same lists while they are in cache.
        return sorted(ranked[: np.searchsorted(cells, self.budget // BYTES_PER_CELL, side="right")])

    def _possible_metapaths(self, depth: int) -> int:
        low, high = self.graph.list_types.T
        near, far = np.concatenate([low, high[low != high]]), np.concatenate([high, low[low != high]])
        paths, total = np.ones(len(self.graph.type_names)), 0
        for _ in range(depth):
            paths = np.bincount(near, paths[far], minlength=len(paths)).astype(np.float64)
            total += int(paths.sum())
        return total


class _Kept(NamedTuple):
    kind: LinkKind
    relation: Relation

    @property
    def nbytes(self) -> int:
        return self.relation.nbytes + sum(fit.own.values.nbytes for fit in self.kind.fits if fit.own)


def _list_kind(measure: str, types: tuple[int, ...], in_triangle: bool = False) -> LinkKind:
    return LinkKind(types[:1], types[1:], ranking=Ranking(measure), in_triangle=in_triangle)
