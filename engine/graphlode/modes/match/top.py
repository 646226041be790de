"""The K best matches of a query, over all its shapes."""

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from graphlode.dicts import Stats
from graphlode.modes.match.blocks import Block
from graphlode.modes.match.by_pairs import filtered_totals, suits_pairs
from graphlode.modes.match.leaders import Leaders, Standing
from graphlode.modes.match.lengths import FEW_ENDS, hopeful_shapes
from graphlode.modes.match.ordering import Ordering, ordering
from graphlode.modes.match.parts import Part
from graphlode.modes.match.shortest import shaped, shortest_edge
from graphlode.pattern.model import Pattern
from graphlode.query.model import MAX_K, Query
from graphlode.query.shapes import Shape, has_paths, shapes
from graphlode.search.by_weight.finding import Found, find_matches, nothing_found
from graphlode.search.effort import Effort
from graphlode.search.rounding import check_sums
from graphlode.search.walk import layout
from graphlode.search.walk.layers import Paths
from graphlode.search.walk.problem import Link
from graphlode.search.walk.running import Bar

# A disjoint search asks for more than it needs, since any of those that share no node save it a run.
_DISJOINT_BATCH = 64
_HARMLESS, _HARMLESS_RATIO = 1e300, 1e7


@dataclass
class TopSearch:
    """`floor` is a score that the matches must beat. `d` and `strategy` go to the search over pairs."""

    effort: Effort
    query: Query
    d: int = 2
    strategy: Any = "rwm"
    floor: float | None = None
    on_progress: Callable[[Callable[[], Standing]], None] = lambda standing: None

    def __post_init__(self) -> None:
        self._started, self._stats = (
            time.perf_counter(),
            nothing_found(Pattern(self.query.pattern.nodes, ())).stats,
        )
        self._walked = False

    @property
    def stats(self) -> Stats:
        effort, seconds = self.effort, {"seconds": time.perf_counter() - self._started}
        walked = {
            "partial_grown": effort.grown,
            "partial_pruned": effort.pruned,
            "matches_scored": effort.scored,
        }
        return self._stats | seconds | walked if self._walked else self._stats

    def run(self) -> Standing:
        query, graph = self.query, self.effort.graph
        if not has_paths(query) and self.effort.share[1] == 1:
            for shape in shapes(query, graph):
                if suits_pairs(graph, shape.query):
                    return self._standing(
                        shape, self._by_pairs(shape, query.k, self._searched_floor, self._publish(shape))
                    )
        self._walked = True
        return self._disjoint() if query.ranking.disjoint else self._leaders(query.k, ()).standing(query.k)

    @property
    def _searched_floor(self) -> float:
        return -np.inf if self.floor is None else self._searched(np.array([self.floor]))[0]

    def _searched(self, scores: NDArray[np.float64]) -> NDArray[np.float64]:
        return self.query.ranking.searched(scores, 1.0, None)

    def _scale(self, shape: Shape) -> int:
        """A mean is searched as a sum."""
        return max(len(shape.query.pattern.edges), 1) if self.query.ranking.aggregate == "mean" else 1

    def _standing(self, shape: Shape, found: Found) -> Standing:
        block = Block(self.effort.graph, shape, np.concatenate([found.nodes, found.edges], axis=1))
        return Standing([block], [0] * len(block))

    def _publish(self, shape: Shape) -> Callable[[Found], None]:
        def publish(found: Found) -> None:
            self._stats = found.stats
            self.on_progress(partial(self._standing, shape, found))

        return publish

    def _by_pairs(self, shape: Shape, k: int, floor: float, on_progress: Callable[[Found], None]) -> Found:
        effort, (pattern, values) = self.effort, filtered_totals(self.effort, shape.query)
        found = find_matches(
            effort.indexes,
            pattern,
            self.query.ranking,
            k,
            effort.deadline,
            d=self.d,
            floor=floor * self._scale(shape),
            edge_values=values,
            strategy=self.strategy,
            threads=effort.threads,
            on_progress=on_progress,
        )
        effort.complete &= found.complete
        effort.grown += found.stats["partial_grown"]
        effort.pruned += found.stats["partial_pruned"]
        effort.scored += found.stats["matches_scored"]
        self._stats = self._stats if self._walked else found.stats
        return found

    def _leaders(self, k: int, without: tuple[int, ...]) -> Leaders:
        wanted = k
        while True:
            leaders = Leaders(self.effort.graph, wanted, self.query.order)
            parts: dict[Shape, tuple[Part, Ordering]] = {}
            longest: list[Link] = []
            for shape, paths in self._shaped(leaders):
                part, order = parts.get(shape) or self._part(shape, paths, without)
                longest = max(longest, part.problem.links, key=len)
                if paths is not None:
                    parts[shape] = part, order
                for _ in self._search(part, order, paths, leaders):
                    if not self.query.ranking.disjoint:
                        self.on_progress(partial(leaders.standing, k))
                    self.effort.deadline.control.report("Searching")
            if leaders.is_sure(k) or not self.effort.complete:
                self._check_sums(longest, leaders)
                return leaders
            wanted *= 2

    def _shaped(self, leaders: Leaders) -> Iterator[tuple[Shape, Paths | None]]:
        hopeful = hopeful_shapes(self.effort, self.query, lambda: leaders.score_to_beat)
        return shaped(self.effort, self.query, hopeful)

    def _check_sums(self, links: list[Link], leaders: Leaders) -> None:
        if self.query.order or self.query.ranking.aggregate not in ("sum", "mean"):
            return
        # Only weights that dwarf the scores found are worth the pass over all of them.
        largest = sum(link.fit.largest for link in links)
        if largest > min(_HARMLESS_RATIO * np.abs(leaders.scores).min(initial=np.inf), _HARMLESS):
            check_sums([link.fit.score for link in links], leaders.scores)

    def _part(self, shape: Shape, paths: Paths | None, without: tuple[int, ...]) -> tuple[Part, Ordering]:
        order, given = (
            ordering(self.effort.graph, shape),
            None if paths is None else shortest_edge(self.query),
        )
        objective = order.objective if paths is None else None
        part = Part(
            self.effort, shape, given=given, singled_out=order.variables, objective=objective, without=without
        )
        return part, order._replace(
            objective=objective, every_choice=order.every_choice or objective != order.objective
        )

    def _search(self, part: Part, order: Ordering, paths: Paths | None, leaders: Leaders) -> Iterator[None]:
        """Put one shape's matches on the list, pausing after each batch."""
        shape, scale = part.shape, self._scale(part.shape)

        def height() -> float:
            if self.query.order:
                return order.bar(leaders.key_to_beat)
            score = max(leaders.score_to_beat, self._searched_floor) * scale
            # A hair above, so that a tie added up in another order is still a tie.
            return score + abs(score) * len(part.problem.links) * 2.0**-52 if score > -np.inf else score

        if paths is None and self._suits_pairs(part):

            def keep(found: Found) -> None:
                leaders.add(self._standing(shape, found).blocks[0], found.scores / scale, settled=True)
                self.on_progress(partial(leaders.standing, self.query.k))

            keep(self._by_pairs(shape, leaders.wanted, height() / scale, keep))
            return
        sink = layout.EMIT if order.every_choice else part.sink
        settled = sink == layout.EMIT_BEST and not part.walk.suits_time
        edgeless = not shape.query.pattern.edges
        bar = Bar((lambda: -np.inf) if edgeless and not order.objective else height, leaders.wanted)
        for found in part.rows(sink, paths, bar):
            block, rows = part.allowed(found)
            own_scores = order.objective is None and not edgeless
            leaders.add(block, rows.scores / scale if own_scores else self._searched(block.score), settled)
            yield

    def _suits_pairs(self, part: Part) -> bool:
        few = min(domain.size for domain in part.problem.domains) <= min(
            FEW_ENDS, self.effort.graph.node_count // 4
        )
        alone = self.effort.share[1] == 1 and not self.query.ranking.disjoint
        return alone and not few and suits_pairs(self.effort.graph, part.shape.query)

    def _disjoint(self) -> Standing:
        """Going down the list, each match that shares no unpinned node with those above it."""
        k, used = self.query.k, set[int]()
        picked = Standing([], [])
        while True:
            wanted = min(MAX_K, max(_DISJOINT_BATCH, 2 * (k - len(picked.blocks))))
            blocks, block_of = self._leaders(wanted, tuple(sorted(used))).standing(wanted)
            rows = [iter(block.taken.tolist()) for block in blocks]
            for number in block_of:
                block, row = blocks[number], next(rows[number])
                free = [
                    node
                    for node, drawn in zip(row, block.shape.query.pattern.nodes, strict=False)
                    if drawn.pin is None
                ]
                is_new = free or not any(
                    kept.shape.lengths == block.shape.lengths and kept.taken[0].tolist() == row
                    for kept in picked.blocks
                )
                if len(picked.blocks) < k and used.isdisjoint(free) and is_new:
                    used.update(free)
                    picked.block_of.append(len(picked.blocks))
                    picked.blocks.append(replace(block, taken=np.array([row], np.int32)))
            self.on_progress(partial(_regrouped, Standing(list(picked.blocks), list(picked.block_of))))
            if len(picked.blocks) == k or len(block_of) < wanted or not self.effort.complete:
                return _regrouped(picked)


def _regrouped(picked: Standing) -> Standing:
    """Blocks of one match each, as one block for each shape."""
    by_lengths: dict[tuple[int, ...], list[Block]] = {}
    for block in picked.blocks:
        by_lengths.setdefault(block.shape.lengths, []).append(block)
    blocks = [
        replace(same[0], taken=np.concatenate([one.taken for one in same])) for same in by_lengths.values()
    ]
    return Standing(blocks, [list(by_lengths).index(block.shape.lengths) for block in picked.blocks])
