"""Runs a search in batches of seeds, between which it can be watched, stopped, tightened or redirected."""

import time
from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import NDArray

from graphlode.index.indexes import MetapathIndex
from graphlode.search.by_weight.filtering import filter_candidates
from graphlode.search.by_weight.index_bounds import edge_bound, metapath_bound
from graphlode.search.by_weight.links import Linked
from graphlode.search.by_weight.long_search import LongSearch, PlainSearch
from graphlode.search.by_weight.narrowing import narrow, without_nodes
from graphlode.search.by_weight.plan import Arc, Bound, Rules
from graphlode.search.by_weight.rivalry import Rivalry
from graphlode.search.by_weight.run import Run
from graphlode.search.by_weight.stage import Plans, Stage
from graphlode.search.by_weight.top import Top
from graphlode.search.work import Work


class Driver:
    """One problem, ready to be run, perhaps several times with fewer nodes allowed."""

    def __init__(self, problem: Linked, index: MetapathIndex, work: Work) -> None:
        effort, rules = problem.effort, _rules(problem)
        indexes, strategy, depth = effort.indexes, effort.strategy, effort.depth
        self._effort, self.work, self._rivalry = effort, work, Rivalry()
        work.listed = sum(len(problem.links[orbit[0]].relation) for orbit in rules.orbits)

        started = time.perf_counter()
        masks = [domain.mask for domain in problem.domains]
        problem = narrow(problem, rules.orbits, masks, [0] * len(rules.orbits), least_gain=0.25)
        if strategy.filters:
            masks = list(filter_candidates(problem, index, depth))
        type_sizes, sizes = np.diff(indexes.graph.type_starts).tolist(), []
        for node, domain, mask in zip(problem.pattern.nodes, problem.domains, masks, strict=True):
            before = sum(type_sizes[node_type] for node_type in domain.types)
            sizes.append(before if mask is None else min(before, int(np.count_nonzero(mask))))
            self.work.candidates[node.variable] = {"before": before, "after": sizes[-1]}
        self.work.filter_seconds = time.perf_counter() - started
        indexes.complete(
            link.side(node).lists
            for link in problem.links
            for node in (link.left, link.right)
            if len(problem.links_at[node]) > 1
        )

        # The metapath weights are sums of the measure itself. They bound nothing else.
        adds_weights = problem.adds_up and not problem.query.ranking.lowest
        self._bound_of: Callable[[Arc], Bound] = edge_bound
        if strategy.bounds_paths:
            self._bound_of = partial(metapath_bound, index, depth if adds_weights else 1, problem.domains)
        self._plans = Plans(problem, rules, masks, sizes, self._bound_of)
        self._forbidden: list[NDArray[np.int32]] = []
        self._cleared_at = 0

    def run(self, top: Top, on_progress: Callable[[], None]) -> bool:
        """Fill `top`. False if the deadline came first. `on_progress` is called while `top` is at rest."""
        run = Run(self._effort, top, self.work, on_progress)
        stage = Stage(self._plans)
        course = (
            LongSearch(run, stage, self._rivalry)
            if self._effort.strategy.tightens
            else PlainSearch(run, stage)
        )
        while turn := course.next_turn():
            if run.spent > run.pace.patience:
                run.estimate_progress(turn.gap, course.stage.used_share)
            if not course.improve(turn) and not course.take_seeds(turn.orbit):
                return False
        return True

    def forbid(self, nodes: NDArray[np.int32], but_at: set[int]) -> None:
        """Keep these network nodes out of later runs, except at some pattern nodes."""
        plans, pace, is_first = self._plans, self._effort.pace, not self._forbidden
        problem, masks = plans.problem, plans.masks
        self._forbidden.append(nodes)
        if is_first:  # From here on the masks are the search's own, and change in place under its plans.
            masks = [
                np.ones(domain.span.size, np.bool_) if mask is None else mask.copy()
                for domain, mask in zip(problem.domains, masks, strict=True)
            ]
        for position, (domain, mask) in enumerate(zip(problem.domains, masks, strict=True)):
            if position not in but_at and mask is not None:
                start, stop = domain.span
                mask[nodes[(nodes >= start) & (nodes < stop)] - start] = False
        # The taken nodes had the best rows, which keep every cap high until they are cleared away.
        rows = sum(map(len, {link.relation for link in problem.links}))
        if self.work.steps - self._cleared_at > 3 * pace.patience + pace.steps_per_tightened_row * rows:
            problem = without_nodes(problem, np.concatenate(self._forbidden))
            self._cleared_at = self.work.steps
        if is_first or problem is not plans.problem:
            self._plans = Plans(problem, plans.rules, masks, plans.sizes, self._bound_of)


def _rules(problem: Linked) -> Rules:
    symmetry, strategy = problem.symmetry(), problem.effort.strategy
    orbits = symmetry.pair_orbits([link.ends for link in problem.links])
    orbit_of = {link: number for number, orbit in enumerate(orbits) for link in orbit}
    return Rules(
        symmetry=symmetry,
        checks=problem.checks,
        orbits=orbits,
        orbit_of=[orbit_of[link] for link in range(len(problem.links))],
        prunes=strategy.prunes,
        stops=strategy.stops,
        tolerance=problem.tolerance,
    )
