"""Runs a search in batches of seeds, between which it can be watched, stopped, tightened or redirected."""

import time
from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import NDArray

from graphlode.compiled import spread
from graphlode.control import Deadline
from graphlode.index.indexes import Indexes, MetapathIndex
from graphlode.index.scoring import SUM
from graphlode.search.checks import Checks
from graphlode.search.filtering import filter_candidates
from graphlode.search.index_bounds import edge_bound, metapath_bound
from graphlode.search.kernel import grow
from graphlode.search.layout import Lane, Plan, new_lane
from graphlode.search.plan import Arc, Bound, Rules, build_plan
from graphlode.search.problem import Mask, Problem
from graphlode.search.schedule import FINISHED, ORBIT, choose_orbit
from graphlode.search.strategies import Strategy
from graphlode.search.symmetry import Symmetry
from graphlode.search.tighten import TreeBounds, hopeful_nodes, narrow
from graphlode.search.top import Top, absorb
from graphlode.search.work import Work

# Work is counted in kernel steps of some 20 ns.
_LANES = 8  # Fixed, so that results do not depend on the number of threads.
_SLICE = 250_000
_SMALLEST_BATCH = 4_000
_WORTH_SHARING = 100_000
_PATIENCE = 200_000
_STEPS_PER_TIGHTENED_ROW = 6


class Search:
    """One problem, ready to be run, perhaps several times with fewer nodes allowed."""

    def __init__(
        self,
        indexes: Indexes,
        problem: Problem,
        index: MetapathIndex,
        depth: int,
        strategy: Strategy,
        threads: int | None,
    ) -> None:
        self._strategy, self._threads = strategy, threads
        symmetry = Symmetry(problem)
        self._orbits = symmetry.link_orbits()
        orbit_of = [0] * len(problem.links)
        for number, orbit in enumerate(self._orbits):
            for link in orbit:
                orbit_of[link] = number
        mode = problem.ranking.mode
        tolerance = len(problem.pattern.edges) * 2.0**-52 if mode == SUM else 0.0
        self._rules = Rules(
            symmetry, Checks(indexes, problem), orbit_of, strategy.prunes, strategy.stops, tolerance
        )
        self.work = Work(np.zeros(len(problem.domains), np.int64))
        self.work.listed = sum(len(problem.links[orbit[0]].relation) for orbit in self._orbits)

        started = time.perf_counter()
        own_masks = [domain.mask for domain in problem.domains]
        self._whole = narrow(problem, self._orbits, own_masks, [0] * len(self._orbits), least_gain=0.25)
        self._candidates: list[Mask] = (
            list(filter_candidates(self._whole, index, depth)) if strategy.filters else own_masks
        )
        type_sizes = np.diff(indexes.graph.type_starts).tolist()
        for node, domain, mask in zip(problem.pattern.nodes, problem.domains, self._candidates, strict=True):
            before = sum(type_sizes[node_type] for node_type in domain.types)
            after = before if mask is None else min(before, int(np.count_nonzero(mask)))
            self.work.candidates[node.variable] = {"before": before, "after": after}
        self.work.filter_seconds = time.perf_counter() - started

        ranking = problem.ranking
        adds_weights = ranking.aggregate == "sum" and not ranking.lowest
        self._index_bound: Callable[[Arc], Bound] = (
            partial(metapath_bound, problem, index, depth if adds_weights else 1)
            if strategy.bounds_paths
            else edge_bound
        )

    def forbid(self, nodes: NDArray[np.int32], but_at: set[int]) -> None:
        """Keep these network nodes out of later runs, except at some pattern nodes."""
        for position, (domain, mask) in enumerate(zip(self._whole.domains, self._candidates, strict=True)):
            if position not in but_at:
                mask = np.ones(domain.span.size, np.bool_) if mask is None else mask.copy()
                mask[nodes[(nodes >= domain.span.start) & (nodes < domain.span.stop)] - domain.span.start] = (
                    False
                )
                self._candidates[position] = mask

    def run(self, top: Top, deadline: Deadline, on_progress: Callable[[], None]) -> bool:
        """Fill `top`. False if the deadline came first. `on_progress` is called while `top` is at rest."""
        sizes = [counts["after"] for counts in self.work.candidates.values()]
        self._begin(self._whole, self._candidates, sizes, self._index_bound)
        self._first_step, self._fraction, self._first_gap = self.work.steps, 0.0, np.inf
        tightened_at, rules = 0, self._rules
        while min(self._sizes):
            mode = self._problem.ranking.mode
            orbit, gap = choose_orbit(self._table, self._pointers, top, mode, rules.tolerance, rules.stops)
            if orbit == FINISHED:
                break
            spent = self.work.steps - self._first_step
            if spent > _PATIENCE:
                self._estimate_progress(gap)
            if self._strategy.tightens and spent > 3 * tightened_at + self._tightening_cost:
                tightened_at = spent
                self._tighten(top, deadline)
            elif not self._run_batch(orbit, top, deadline, on_progress):
                return False
        return True

    def _begin(
        self, problem: Problem, masks: list[Mask], sizes: list[int], bound_of: Callable[[Arc], Bound]
    ) -> None:
        self._problem, self._masks, self._sizes, self._bound_of = problem, masks, sizes, bound_of
        self._plans: dict[int, tuple[Plan, list[Bound]]] = {}
        relations = [problem.links[orbit[0]].relation for orbit in self._orbits]
        self._table = np.array(
            [
                (relation.row_fields[0], len(relation), len(orbit), 8, 1.0)
                for relation, orbit in zip(relations, self._orbits, strict=True)
            ],
            ORBIT,
        )
        self._pointers = np.zeros(len(relations), np.int64)
        rows = sum(len(link.relation) for link in problem.links) + sum(
            domain.span.size for domain in problem.domains
        )
        self._tightening_cost = _PATIENCE + _STEPS_PER_TIGHTENED_ROW * rows

    def _estimate_progress(self, gap: float) -> None:
        if self._first_gap == np.inf:
            self._first_gap = gap
        closed = 1 - gap / self._first_gap if gap < np.inf else 0.0
        self._fraction = max(self._fraction, closed, float((self._pointers / self._table["rows"]).max()))

    def _tighten(self, top: Top, deadline: Deadline) -> None:
        self.work.tightenings += 1
        full = top.tally[0]["size"] == len(top.heap)
        to_beat = float(top.slots[top.heap[0]]["score"] if full else top.tally[0]["floor"])
        problem, masks = (
            narrow(self._problem, self._orbits, self._masks, self._pointers.tolist()),
            self._masks,
        )
        sizes = self._sizes
        while not deadline.passed:
            before = sum(sizes)
            masks = hopeful_nodes(problem, self._rules.symmetry, masks, to_beat)
            sizes = [int(np.count_nonzero(mask)) for mask in masks if mask is not None]
            problem = narrow(problem, self._orbits, masks, [0] * len(self._orbits), least_gain=0.9)
            if not 0 < sum(sizes) < 0.7 * before:
                break
        self._begin(problem, masks, sizes, TreeBounds(problem, masks))

    def _run_batch(self, number: int, top: Top, deadline: Deadline, on_progress: Callable[[], None]) -> bool:
        """Search from an orbit's next seeds, about as much again as a third of all work so far."""
        if number not in self._plans:
            seed = self._orbits[number][0]
            self._plans[number] = build_plan(
                self._problem, self._rules, seed, self._masks, self._sizes, self._bound_of
            )
        plan, orbit, start = self._plans[number][0], self._table[number], int(self._pointers[number])
        spent = self.work.steps - self._first_step
        stop = min(start + int(orbit["batch"]), int(orbit["rows"]))
        lane_count = min(_LANES, stop - start) if (stop - start) * orbit["cost"] > _WORTH_SHARING else 1
        block = max(1, min(256, (stop - start) // (16 * lane_count)))
        lanes = [
            new_lane(plan, start + lane * block, stop, block, (lane_count - 1) * block)
            for lane in range(lane_count)
        ]

        # A batch that runs far over is given up, to be tried again with a better threshold or another plan.
        busy, allowance = lanes, max(_PATIENCE, 2 * spent)
        while busy and allowance > 0 and not deadline.passed:
            allowance -= _SLICE * len(busy)
            busy = self._run_slice(plan, busy, top)
            if busy or spent > _PATIENCE:
                on_progress()
                deadline.control.report("Searching", self._fraction)
        for lane in lanes:
            self.work.add(lane)
        unfinished = [
            int(lane.links[0]["row"] if lane.cursor[0]["step"] > 1 else lane.cursor[0]["seed"])
            for lane in busy
        ]
        self._pointers[number] = min([stop, *unfinished])
        self._learn(
            number,
            self.work.steps - self._first_step - spent,
            sum(int(lane.cursor[0]["visited"]) for lane in lanes),
        )
        return not (busy and deadline.passed)

    def _run_slice(self, plan: Plan, lanes: list[Lane], top: Top) -> list[Lane]:
        """Let each lane work a while from the same threshold, and merge in a fixed order. Gives those not done."""
        if len(lanes) == 1:
            return [] if grow(plan, lanes[0], self._pointers, top, _SLICE) else lanes
        since, copies = int(top.tally[0]["arrivals"]), [(lane, top.copy()) for lane in lanes]
        done = spread(
            lambda pair: grow(plan, pair[0], self._pointers, pair[1], _SLICE), copies, self._threads
        )
        for _, copy in copies:
            if copy.tally[0]["arrivals"] > since:
                absorb(top, copy, since, self._rules.tolerance)
        return [lane for lane, finished in zip(lanes, done, strict=True) if not finished]

    def _learn(self, number: int, steps: int, seeds: int) -> None:
        """Size each orbit's next batch by what its seeds cost. An untried orbit is taken to cost the least."""
        costs = self._table["cost"]
        costs[number] = max(1.0, steps / max(seeds, 1))
        tried = list(self._plans)
        if len(tried) < len(costs):
            measured = costs[tried]
            costs[:] = measured.min()
            costs[tried] = measured
        wanted = max(_SMALLEST_BATCH, (self.work.steps - self._first_step) / 3)
        self._table["batch"] = np.minimum(wanted / costs + 1, 8 * self._pointers + 32)
