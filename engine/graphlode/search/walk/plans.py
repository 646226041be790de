"""From a problem to the kernel's tables: a plan that binds the nodes first, or one that goes by time."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from graphlode.compiled import address, frozen
from graphlode.query.scoring import fold
from graphlode.search.problem import Problem
from graphlode.search.walk import layout
from graphlode.search.walk.bounds import Bounds
from graphlode.search.walk.layout import Level, Plan, PlanArc, PlanStrand, Role, Settings
from graphlode.search.walk.lists import Lists
from graphlode.search.walk.mirrors import Mirrors
from graphlode.search.walk.time_lists import time_lists


@dataclass
class Prepared:
    """A plan, with the arrays that it holds addresses of and the room that a lane needs."""

    plan: Plan
    scratch: int
    kept: list[Any] = field(repr=False)

    def set(self, **settings: float) -> None:
        for name, value in settings.items():
            self.plan.settings[name] = value


def node_order(problem: Problem, given: Sequence[int] = ()) -> list[int]:
    """From the most selective node, closing cycles early and leaving leaves for last."""
    domains, neighbors = problem.domains, problem.neighbors
    # In time, growing forwards lets the earliest possible arrival rule out a step.
    central = [0 if problem.constrained else -len(near) for near in neighbors]
    largest = max(domain.size for domain in domains)
    few = [domain.size if domain.size * 8 < largest else np.inf for domain in domains]
    order = list(given) or [min(range(len(domains)), key=lambda node: (few[node], central[node], node))]
    bound = set(order)

    def urgency(node: int) -> tuple[float, ...]:
        """Leaves of one node stay together, so that a count can take them at once."""
        joined, is_leaf = neighbors[node] & bound, len(neighbors[node]) == 1
        return -len(joined), few[node], is_leaf, order.index(min(joined)) if is_leaf else 0, node

    reached = set().union(*(neighbors[node] for node in order))
    while len(order) < len(domains):
        order.append(min(reached - bound, key=urgency))
        bound.add(order[-1])
        reached |= neighbors[order[-1]]
    return order


def _bits(places: Iterable[int]) -> int:
    return sum(1 << place for place in set(places))


class _Draft:
    """Gathers a plan's levels and arcs."""

    def __init__(self, problem: Problem, mirrors: Mirrors | None) -> None:
        self.problem, self.mirrors = problem, mirrors
        self.levels: list[Level] = []
        self.arcs: list[PlanArc] = []
        self.kept: list[Any] = [problem]
        self.nodes: set[int] = set()
        self.edges: set[int] = set()
        self._checks: list[int] = []
        self._waiting = list(problem.checks.checks)
        self._scratch = 0

    def address(self, array: NDArray[Any] | None) -> int:
        if array is None:
            return 0
        self.kept.append(frozen(array))
        return address(self.kept[-1])

    def arc(self, edge: int, near: int, lists: Lists, bound: NDArray[np.float64] | None = None) -> PlanArc:
        return PlanArc(
            edge=edge,
            near=near,
            offsets=self.address(lists.offsets),
            neighbors=self.address(lists.neighbors),
            targets=self.address(lists.targets),
            values=self.address(lists.values),
            reach=self.address(bound),
        )

    def add(self, level: Level, arcs: Sequence[PlanArc] = (), room: int = 0) -> None:
        level.bound_nodes, level.bound_edges = _bits(self.nodes), _bits(self.edges)
        self.nodes |= {level.node, level.near, level.far} - {-1}
        self.edges |= {level.edge} - {-1}
        level.joined = _bits(
            number for number, strand in enumerate(self.problem.strands) if strand.pair <= self.nodes
        )
        level.first_arc, level.first_check, level.scratch = len(self.arcs), len(self._checks), self._scratch
        ready = [check for check in self._waiting if check.nodes <= self.nodes and check.edges <= self.edges]
        self._waiting = [check for check in self._waiting if check not in ready]
        self._checks += [check.first_test for check in ready]
        self.arcs += arcs
        self._scratch += room + 1
        level.stop_arc, level.stop_check = len(self.arcs), len(self._checks)
        self.levels.append(level)

    def add_timed(self, edge: int) -> None:
        """A level that reads the edge from its bound ends' lists in time. The first one takes the seeds."""
        strand, effort = self.problem.strands[edge], self.problem.effort
        ends = [near for near in (strand.source, strand.target) if near in self.nodes]
        arcs = [self.arc(edge, near, time_lists(effort, strand.way_from(near))) for near in ends]
        kind = layout.TIMED_ENTRY if ends else layout.SEED_ENTRY
        node = min(strand.pair - self.nodes, default=-1) if ends else -1
        self.add(Level(kind=kind, node=node, edge=edge, near=strand.source, far=strand.target), arcs)

    def finish(self, sink: int, first_entry: int, bounds: Bounds | None = None) -> Prepared:
        problem, query = self.problem, self.problem.query
        settings = Settings(
            mode=problem.mode,
            sink=sink,
            ranks=False,
            distinct=True,
            nodes=len(problem.domains),
            first_entry=first_entry,
            seeds=0,
            constrained=problem.constrained,
            spanned=problem.spanned,
            ties=query.allow_ties,
            span=np.inf if query.within is None else query.within,
            tolerance=problem.tolerance,
        )
        plan = Plan(
            settings.alone(),
            Level.table(self.levels),
            Role.table(self._role(node, bounds) for node in range(len(problem.domains))),
            PlanArc.table(self.arcs),
            PlanStrand.table(self._strand(edge, bounds) for edge in range(len(problem.strands))),
            problem.gaps,
            problem.checks.tests,
            np.array(self._checks, np.int64),
        )
        return Prepared(plan, self._scratch, self.kept)

    def _role(self, node: int, bounds: Bounds | None) -> Role:
        domain, lower = self.problem.domains[node], self.mirrors.lower_nodes if self.mirrors else []
        return Role(
            first=domain.allowed.start,
            stop=domain.allowed.stop,
            value=self.address(domain.value),
            beyond=self.address(bounds.beyond(node)) if bounds else 0,
            above=_bits(first for first, second in lower if second == node),
            below=_bits(second for first, second in lower if first == node),
        )

    def _strand(self, edge: int, bounds: Bounds | None) -> PlanStrand:
        strand, graph = self.problem.strands[edge], self.problem.effort.graph
        lower, fit = self.mirrors.lower_entries if self.mirrors else [], strand.fit
        record = PlanStrand(
            score=self.address(fit.score),
            time=self.address(fit.time),
            end=0 if fit.time is None else self.address(fit.table.end),
            untimed=fit.untimed,
            rivals=_bits(other for other in self.problem.bundles[strand.pair] if other != edge),
            above=_bits(first for first, second in lower if second == edge),
            below=_bits(second for first, second in lower if first == edge),
        )
        if bounds:
            lists = bounds.lists[edge]
            record.pair_starts, record.pair_entries = self.address(lists.starts), self.address(lists.entries)
            record.pair_times = self.address(lists.times)
        else:
            record.source, record.target = self.address(graph.source), self.address(graph.target)
            record.edges, record.directed = self.address(fit.table.edge), self.address(graph.directed)
            record.either_way = not strand.directed
        return record


def node_plan(
    bounds: Bounds, mirrors: Mirrors | None, sink: int, *, given: int = 1, nodes_only: int | None = None
) -> Prepared:
    """A row of seeds gives the first nodes of the order. With `nodes_only`, the plan ends after so many."""
    problem, draft = bounds.problem, _Draft(bounds.problem, mirrors)
    for step, node in enumerate(bounds.tree.order[:nodes_only]):
        kind = layout.NEIGHBOR if step >= given else layout.GIVEN_NODE if step else layout.SEED_NODE
        arriving = bounds.tree.arriving[node]
        arcs = [
            draft.arc(arc.number, arc.near, bounds.lists[arc.number], bounds.reach(arc)) for arc in arriving
        ]
        room = min((bounds.lists[arc.number].most_neighbors for arc in arriving), default=0)
        draft.add(Level(kind=kind, node=node, column=step, tail=fold(problem.mode, ())), arcs, room)
    first_entry, before = len(draft.levels), None
    for edge in _entry_order(problem) if nodes_only is None else ():
        strand = problem.strands[edge]
        timed = before is not None and not (strand.fit.untimed or problem.strands[before].fit.untimed)
        follows = timed and bool(problem.gaps["least"][before, edge] > -np.inf)
        level = Level(
            kind=layout.PAIR_ENTRY, edge=edge, near=strand.source, far=strand.target, follows=follows
        )
        draft.add(level, room=bounds.lists[edge].most_entries)
        before = edge
    if first_entry == len(draft.levels):  # With no entries to choose, each mapping is met once.
        sink = layout.EMIT if sink < layout.COUNT else layout.COUNT
    prepared = draft.finish(sink, first_entry, bounds)
    prepared.set(seed_width=given)
    return prepared


def _entry_order(problem: Problem) -> list[int]:
    """In order of time, as far as that is known."""
    earlier = (problem.gaps["least"] >= 0).sum(axis=0).tolist()
    return sorted(range(len(earlier)), key=lambda edge: (problem.strands[edge].fit.untimed, earlier[edge]))


def time_plan(problem: Problem, mirrors: Mirrors, sink: int, seed: int) -> Prepared:
    """From an entry of the seed edge, grow through the windows in each bound node's list."""
    strands, draft = problem.strands, _Draft(problem, mirrors)
    draft.add_timed(seed)
    width = problem.gaps["most"] - problem.gaps["least"]

    has_ring = len(problem.bundles) >= len(problem.domains)

    def urgency(edge: int) -> tuple[float, ...]:
        """A ring is followed round one way, so that it closes at the seed."""
        fresh, turns = (
            strands[edge].pair - draft.nodes,
            has_ring and draft.levels[-1].node not in strands[edge].pair,
        )
        size = sum(problem.domains[node].size for node in fresh)
        return len(fresh), width[list(draft.edges), edge].min(), size, turns, abs(edge - seed), -edge

    while len(draft.edges) < len(strands):
        draft.add_timed(min(set(range(len(strands))) - draft.edges, key=urgency))
    ways_back = _ways_back(problem, draft)
    draft.arcs += ways_back
    prepared = draft.finish(sink, first_entry=-1)
    prepared.set(ways_back=len(ways_back))
    return prepared


def ring_plan(problem: Problem, mirrors: Mirrors, onward: list[NDArray[np.float64]]) -> Prepared:
    """Follow an ordered ring from its first edge, with these bounds on what comes after each entry."""
    draft = _Draft(problem, mirrors)
    for edge in range(len(problem.strands)):
        draft.add_timed(edge)
    prepared = draft.finish(layout.EMIT, first_entry=-1)
    prepared.plan.levels["tail"] = fold(problem.mode, ())
    prepared.plan.strands["onward"] = list(map(draft.address, onward))
    return prepared


def _ways_back(problem: Problem, draft: _Draft) -> list[PlanArc]:
    """Where the plan first closes a ring of four or more at the seed, the arcs that lead back from there."""
    strands, levels = problem.strands, draft.levels
    closing = next((depth for depth in range(1, len(levels)) if levels[depth].node < 0), 0)
    near = min(strands[levels[closing].edge].pair & strands[levels[0].edge].pair, default=-1)
    if closing < 3 or near < 0 or any(strand.fit.untimed for strand in strands):
        return []
    arcs = []
    for depth in range(closing, max(2, closing - 2), -1):
        edge, before = levels[depth].edge, levels[depth - 1]
        if strands[edge].pair != {near, before.node}:
            break
        arcs.append(draft.arc(edge, near, time_lists(problem.effort, strands[edge].way_from(near))))
        near = before.node
    if arcs:
        levels[closing - len(arcs)].marked = True
    return arcs
