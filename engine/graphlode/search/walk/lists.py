"""The lists that a walk reads. Each is built on first use, and kept as far as memory allows."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphlode.compiled import compiled, frozen, kernel
from graphlode.index.relation import Span
from graphlode.network.graph import Graph
from graphlode.network.ordering import best_first
from graphlode.network.rows import runs, starts_of
from graphlode.search.problem import Problem
from graphlode.search.strands import BACKWARD, FORWARD, Fit, Strand

_SAMPLE = 10_000
_FIRST_PART = 8


@dataclass(frozen=True, eq=False)
class Lists:
    """For each node, a list of neighbours, each with a target and a value. `PlanArc` says what those are."""

    offsets: NDArray[np.int64]
    neighbors: NDArray[np.int32]
    targets: NDArray[np.int32]
    values: NDArray[np.float64]

    @property
    def nbytes(self) -> int:
        return sum(getattr(part, "nbytes", 0) for part in vars(self).values())


@dataclass(frozen=True, eq=False)
class PairLists(Lists):
    """Each neighbour stands once, and its pair has the entries from `starts[pair]` on."""

    starts: NDArray[np.int64]
    entries: NDArray[np.int32]
    times: NDArray[np.float64] | None
    most_neighbors: int
    most_entries: int


def pair_lists(problem: Problem, strand: Strand, near: int) -> PairLists:
    """The pairs that the strand can join, from one of its ends."""
    effort, way = problem.effort, strand.way_from(near)
    spans = problem.domains[near].span, problem.domains[strand.other(near)].span
    return effort.once(
        (strand.fit, way, spans),
        lambda: effort.recent(
            (strand.fit.kind, way, spans), lambda: _pairs(effort.graph, strand.fit, way, *spans)
        ),
    )


def _edges_between(graph: Graph, near: Span, far: Span) -> NDArray[np.int32]:
    """The edges of the sorted lists whose types lie in these two ranges of nodes."""
    first_nodes = graph.type_starts[graph.list_types].T
    in_near, in_far = ((first_nodes >= span.start) & (first_nodes < span.stop) for span in (near, far))
    chosen = (in_near & in_far[::-1]).any(axis=0)
    return runs(graph.list_starts[:-1][chosen], np.diff(graph.list_starts)[chosen])


def _pairs(graph: Graph, fit: Fit, way: int, near_span: Span, far_span: Span) -> PairLists:
    table, edges = fit.table, _edges_between(graph, near_span, far_span)
    if table.one_an_edge:
        edges = edges[fit.score[edges] > -np.inf]
    else:
        fitting = np.flatnonzero(fit.score > -np.inf).astype(np.int32)
        firsts = fitting.searchsorted(table.starts.astype(np.int32))
        edges = edges[firsts[edges + 1] > firsts[edges]]
    ends = _Ends(
        frozen(graph.source), frozen(graph.target), frozen(graph.directed), way, *near_span, *far_span
    )
    offsets = np.zeros(graph.node_count + 1, np.int64)
    edges, pair_firsts, neighbors = _by_ends(ends, frozen(edges, np.int32), offsets)
    starts, entries = np.append(pair_firsts, len(edges)), edges
    if not table.one_an_edge:
        lengths = firsts[edges + 1] - firsts[edges]
        starts, entries = starts_of(lengths)[starts], fitting[runs(firsts[edges], lengths)]
    if len(pair_firsts) < len(edges):
        entries = _in_order(entries, starts, np.diff(pair_firsts, append=len(edges)) > 1, fit)
    scores, is_single = fit.score[entries], len(entries) == len(neighbors)
    return PairLists(
        offsets=offsets,
        neighbors=neighbors,
        targets=np.arange(len(neighbors), dtype=np.int32),
        values=scores if is_single else np.maximum.reduceat(scores, starts[:-1]),
        starts=starts,
        entries=entries,
        times=None if fit.time is None else fit.time[entries],
        most_neighbors=int(np.diff(offsets[near_span.start : near_span.stop + 1]).max(initial=0)),
        most_entries=min(len(entries), 1) if is_single else int(np.diff(starts).max()),
    )


class _Ends(NamedTuple):
    """A network's edges, and which of them can be followed from a near node to a far one."""

    source: NDArray[np.int32]
    target: NDArray[np.int32]
    directed: NDArray[np.bool_]
    way: int
    first_near: int
    stop_near: int
    first_far: int
    stop_far: int


@compiled
def _by_ends(
    ends: _Ends, edges: NDArray[np.int32], offsets: NDArray[np.int64]
) -> tuple[NDArray[np.int32], NDArray[np.int64], NDArray[np.int32]]:
    """The edges by near and then by far node, where each pair begins, and its far node. Fills `offsets`."""
    # Each row holds a near node, a far node and an edge.
    rows, size = np.empty((2 * len(edges) + 1, 3), np.int32), 0
    for edge in edges:
        near, far, free = ends.source[edge], ends.target[edge], not ends.directed[edge]
        for against in (BACKWARD, FORWARD):
            rows[size, 0], rows[size, 1], rows[size, 2] = near, far, edge
            inside = (near >= ends.first_near) & (near < ends.stop_near)
            inside &= (far >= ends.first_far) & (far < ends.stop_far)
            size += inside & (near != far) & (free | (ends.way != against))
            near, far = far, near
    spare = np.empty((size, 3), np.int32)
    _deal(rows, spare, size, 1, ends.first_far, np.zeros(ends.stop_far - ends.first_far + 1, np.int64))
    _deal(spare, rows, size, 0, ends.first_near, np.zeros(ends.stop_near - ends.first_near + 1, np.int64))
    ordered, firsts, neighbors = np.empty(size, np.int32), np.empty(size, np.int64), np.empty(size, np.int32)
    pairs = 0
    for place in range(size):
        near, far, ordered[place] = rows[place, 0], rows[place, 1], rows[place, 2]
        if place == 0 or near != rows[place - 1, 0] or far != rows[place - 1, 1]:
            firsts[pairs], neighbors[pairs] = place, far
            offsets[near + 1] += 1
            pairs += 1
    for node in range(ends.first_near, len(offsets) - 1):
        offsets[node + 1] += offsets[node]
    return ordered, firsts[:pairs], neighbors[:pairs]


@kernel
def _deal(
    rows: NDArray[np.int32], dealt: NDArray[np.int32], size: int, by: int, first: int, free: NDArray[np.int64]
) -> None:
    """A counting sort by one column, whose values start at `first`."""
    for place in range(size):
        free[rows[place, by] - first + 1] += 1
    for value in range(len(free) - 1):
        free[value + 1] += free[value]
    for place in range(size):
        value = rows[place, by] - first
        for column in range(3):
            dealt[free[value], column] = rows[place, column]
        free[value] += 1


def _in_order(
    entries: NDArray[np.int32], starts: NDArray[np.int64], mixed: NDArray[np.bool_], fit: Fit
) -> NDArray[np.int32]:
    """Sort the pairs that have several edges by time, or else best first. Of equals, the first row leads."""
    lengths = np.diff(starts)[mixed]
    places = runs(starts[:-1][mixed], lengths)
    own = entries[places]
    keys: list[NDArray[Any]] = [
        fit.table.position[own],
        -fit.score[own] if fit.time is None else fit.time[own],
    ]
    entries[places] = own[np.lexsort([*keys, np.repeat(np.arange(len(lengths)), lengths)])]
    return entries


@dataclass(frozen=True)
class Seeds:
    """Entries or nodes to start from, best first."""

    numbers: NDArray[np.int32]
    bounds: NDArray[np.float64]
    left_out: int = 0
    """How many more there are, which all have lower bounds."""

    @property
    def nbytes(self) -> int:
        return self.numbers.nbytes + self.bounds.nbytes


def fitting_entries(problem: Problem, strand: Strand) -> NDArray[np.int32]:
    """The entries that the strand may take, given what its two ends may."""
    return np.flatnonzero(_usable(problem, strand)).astype(np.int32)


def joins_domains(problem: Problem, strand: Strand, edges: NDArray[np.integer] | slice) -> NDArray[np.bool_]:
    """Whether the ends of each of these network edges fit the strand's."""
    graph, (near, far) = problem.effort.graph, (problem.domains[end].among_all() for end in strand.ends)
    source, target = graph.source[edges], graph.target[edges]
    return near[source] & far[target] | near[target] & far[source] & ~(
        graph.directed[edges] & strand.directed
    )


def _usable(problem: Problem, strand: Strand) -> NDArray[np.bool_]:
    usable = strand.fit.score > -np.inf
    if any(problem.domains[end].size < problem.effort.graph.node_count for end in strand.ends):
        usable &= joins_domains(problem, strand, slice(None))[strand.fit.table.edge]
    return usable


def ranked_entries(problem: Problem, strand: Strand, whole: bool) -> Seeds:
    """Unless `whole`, a long list is cut after its best part, beyond which few searches go."""

    def build() -> Seeds:
        usable, score = _usable(problem, strand), strand.fit.score
        count = int(np.count_nonzero(usable))
        if not whole and count > problem.effort.pace.sorted_at_once:
            stride = slice(None, None, count // _SAMPLE + 1)
            sample = np.sort(score[stride][usable[stride]])
            usable &= score > (sample[-len(sample) // _FIRST_PART] if len(sample) else np.inf)
        entries = np.flatnonzero(usable).astype(np.int32)
        scores = score if len(entries) == len(score) else score[entries]
        order = best_first(scores)
        return Seeds(entries[order], scores[order], count - len(entries))

    ends = problem.domains[strand.source], problem.domains[strand.target]
    return problem.effort.recent(("seeds", strand.fit.kind, strand.directed, ends, whole), build)
