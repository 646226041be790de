"""The K best matches of a query, over all its shapes."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import NDArray

from graphlode.modes.match.leaders import Leaders, Standing
from graphlode.modes.match.lengths import hopeful_shapes
from graphlode.modes.match.ordering import Ordering, ordering
from graphlode.modes.match.shortest import shaped, shortest_edge
from graphlode.query.model import MAX_K, Query
from graphlode.query.shapes import Shape, has_paths, shapes
from graphlode.search.blocks import Block
from graphlode.search.by_weight.finding import Found, best_by_weight
from graphlode.search.effort import Effort
from graphlode.search.planning import ranks_totals
from graphlode.search.rounding import check_sums
from graphlode.search.search import Search
from graphlode.search.sinks import Best, first_disjoint
from graphlode.search.strands import Strand
from graphlode.search.strategies import Approach
from graphlode.search.walk.layers import Paths

# A disjoint search asks for more than it needs, since any of those that share no node save it a run.
_DISJOINT_BATCH = 64
_HARMLESS, _HARMLESS_RATIO = 1e300, 1e7


@dataclass
class TopSearch:
    """`floor` is a score that the matches must beat."""

    effort: Effort
    query: Query
    floor: float | None = None
    on_progress: Callable[[Callable[[], Standing]], None] = lambda standing: None

    def run(self) -> Standing:
        query = self.query
        for shape in shapes(query, self.effort.graph) if ranks_totals(query) and not has_paths(query) else ():
            if (search := Search(self.effort, shape)).approach is Approach.BY_WEIGHT:
                return self._as_ranked(search)
        return self._disjoint() if query.ranking.disjoint else self._leaders(query.k, ()).standing(query.k)

    def _as_ranked(self, search: Search) -> Standing:
        """With one shape there is nothing to merge, and the kernel's own list is the answer."""

        def standing(found: Found) -> Standing:
            return Standing([Block(self.effort.graph, search.shape, found.taken)], [0] * len(found.scores))

        def publish(found: Found) -> None:
            self.effort.work = found.work
            self.on_progress(partial(standing, found))

        found = best_by_weight(search.problem, self.query.k, self._floor * self._scale(search.shape), publish)
        self.effort.work = found.work
        return standing(found)

    @property
    def _floor(self) -> float:
        return -np.inf if self.floor is None else self._searched(np.array([self.floor]))[0]

    def _searched(self, scores: NDArray[np.float64]) -> NDArray[np.float64]:
        return self.query.ranking.searched(scores, 1.0, None)

    def _scale(self, shape: Shape) -> int:
        """A mean is searched as a sum."""
        return max(len(shape.query.pattern.edges), 1) if self.query.ranking.aggregate == "mean" else 1

    def _leaders(self, k: int, without: tuple[int, ...]) -> Leaders:
        effort, query, wanted = self.effort, self.query, k
        while True:
            leaders = Leaders(effort.graph, wanted, query.order)
            searches: dict[Shape, tuple[Search, Ordering]] = {}
            longest: list[Strand] = []
            for shape, paths in shaped(effort, query, hopeful_shapes(effort, query, leaders)):
                search, order = searches.get(shape) or self._search(shape, paths, without)
                longest = max(longest, search.problem.strands, key=len)
                if paths is not None:
                    searches[shape] = search, order
                search.rank(self._sink(search, order, leaders), paths, order.every_choice)
            if leaders.is_sure(k) or not effort.complete:
                self._check_sums(longest, leaders)
                return leaders
            wanted *= 2

    def _search(self, shape: Shape, paths: Paths | None, without: tuple[int, ...]) -> tuple[Search, Ordering]:
        order, given = (
            ordering(self.effort.graph, shape),
            None if paths is None else shortest_edge(self.query),
        )
        if paths is not None and order.objective is not None:
            order = order._replace(objective=None, every_choice=True)
        search = Search(
            self.effort,
            shape,
            given=given,
            singled_out=order.variables,
            objective=order.objective,
            without=without,
        )
        return search, order

    def _sink(self, search: Search, order: Ordering, leaders: Leaders) -> Best:
        """What puts one shape's matches on the list."""
        scale, edges = self._scale(search.shape), len(search.problem.strands)

        def bar() -> float:
            if self.query.order:
                return order.bar(leaders.key_to_beat)
            score = max(leaders.score_to_beat, self._floor) * scale if edges else -np.inf
            # A hair above, so that a tie added up in another order is still a tie.
            return score + abs(score) * search.problem.tolerance if score > -np.inf else score

        def take(block: Block, scores: NDArray[np.float64], *, settled: bool) -> None:
            own_scores = order.objective is None and edges
            leaders.add(block, scores / scale if own_scores else self._searched(block.score), settled)
            if not self.query.ranking.disjoint:
                self.on_progress(partial(leaders.standing, self.query.k))
            self.effort.deadline.control.report("Searching")

        return Best(leaders.wanted, bar, take)

    def _check_sums(self, strands: list[Strand], leaders: Leaders) -> None:
        if self.query.order or self.query.ranking.aggregate not in ("sum", "mean"):
            return
        # Only weights that dwarf the scores found are worth the pass over all of them.
        largest = sum(strand.fit.largest for strand in strands)
        if largest > min(_HARMLESS_RATIO * np.abs(leaders.scores).min(initial=np.inf), _HARMLESS):
            check_sums([strand.fit.score for strand in strands], leaders.scores)

    def _disjoint(self) -> Standing:
        """Going down the list, each match that shares no unpinned node with those above it."""
        picked: list[Block] = []
        while True:
            missing, used = self.query.k - len(picked), {node for each in picked for node in _unpinned(each)}
            wanted = min(MAX_K, max(_DISJOINT_BATCH, 2 * missing))
            listed = self._leaders(wanted, tuple(sorted(used))).standing(wanted).one_by_one()
            # A match of pins alone uses nothing up, and so comes again.
            known = {(each.shape.lengths, each.taken.tobytes()) for each in picked}
            new = [each for each in listed if (each.shape.lengths, each.taken.tobytes()) not in known]
            picked = picked + [new[place] for place in first_disjoint(map(_unpinned, new), missing)]
            self.on_progress(partial(Standing.of, picked))
            if len(picked) == self.query.k or len(listed) < wanted or not self.effort.complete:
                return Standing.of(picked)


def _unpinned(match: Block) -> list[int]:
    drawn = match.shape.query.pattern.nodes
    return [node for node, each in zip(match.nodes[0].tolist(), drawn, strict=True) if each.pin is None]
