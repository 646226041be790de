"""The search for one shape of a query: its problem, the plan that suits it, and the three sinks."""

from collections.abc import Collection, Iterable, Iterator
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from graphlode.query.scoring import fold_columns
from graphlode.query.shapes import Shape, has_paths
from graphlode.search.blocks import Block
from graphlode.search.by_weight.finding import Found, best_by_weight
from graphlode.search.effort import Effort
from graphlode.search.keys import firsts
from graphlode.search.planning import (
    approach_to_any_choice,
    approach_to_list,
    approach_to_rank,
    is_sparse,
)
from graphlode.search.problem import Objective, state_problem
from graphlode.search.sinks import Best, count_distinct
from graphlode.search.strands import parallel_edges
from graphlode.search.strategies import Approach
from graphlode.search.walk.counting import count_on
from graphlode.search.walk.layers import Paths
from graphlode.search.walk.layout import EMIT, EMIT_ANY, EMIT_BEST
from graphlode.search.walk.ranking import ranked_ring, ranked_through_time
from graphlode.search.walk.running import Matches
from graphlode.search.walk.walk import Walk

_IN_TIME = {Approach.THROUGH_TIME: ranked_through_time, Approach.ORDERED_RING: ranked_ring}


class Search:
    """Ask it to `rank`, `stream` or `count` the matches.

    Parameters
    ----------
    given
        The position of an asked edge whose paths come from elsewhere, as shortest ones do. Each call is
        then handed some of those `paths`.
    singled_out
        Variables that the caller reads, so that mirror images which differ in them must be kept.
    every_mapping
        Keep all mirror images.
    objective
        What to maximise in the place of the ranking's score.
    without
        Network nodes that only a pin may take.
    """

    def __init__(
        self,
        effort: Effort,
        shape: Shape,
        *,
        given: int | None = None,
        singled_out: Collection[str] = (),
        every_mapping: bool = False,
        objective: Objective | None = None,
        without: tuple[int, ...] = (),
    ) -> None:
        self.effort, self.shape, self._without = effort, shape, without
        self.problem = state_problem(effort, shape.query, objective, without)
        passed = [] if given is None else list(dict.fromkeys(shape.passed[given]))
        self._given = [shape.place_of(variable) for variable in passed]
        self._singled_out, self._every_mapping = {*singled_out, *passed}, every_mapping
        if every_mapping:
            self._singled_out |= {edge.variable or "" for edge in shape.query.pattern.edges}

    @cached_property
    def approach(self) -> Approach:
        """The plan for `rank`."""
        return (
            Approach.NODES_FIRST
            if self._given
            else approach_to_rank(self.problem, has_paths(self.shape.asked))
        )

    @cached_property
    def walk(self) -> Walk:
        return Walk(self.problem, self._singled_out, self._every_mapping, self._given)

    @property
    def sink(self) -> int:
        """The walk kernel's sink: each mapping's best choice, if it can tell that and one is enough."""
        return EMIT if self.shape.query.ranking.all_edges or self.problem.tests_entries_late else EMIT_BEST

    def rank(self, best: Best, paths: Paths | None = None, every_choice: bool = False) -> None:
        """Hand the sink at least each mapping's best choice of entries, or every choice, above its bar."""
        if self.approach is Approach.BY_WEIGHT:

            def take(found: Found) -> None:
                best.take(self._block(found.taken), found.scores, settled=True)

            found = best_by_weight(self.problem, best.wanted, best.bar(), take)
            self.effort.work.add(found.work)
            take(found)
            return
        sink = EMIT if every_choice else self.sink
        self.effort.work.approaches.add(self.approach)
        for rows in self._ranked(sink, best) if paths is None else self._along(paths, sink, best):
            block, rows = self._allowed(rows)
            best.take(block, rows.scores, settled=sink == EMIT_BEST and self.approach is Approach.NODES_FIRST)

    def stream(self, paths: Paths | None = None) -> Iterator[Block]:
        """Each mapping with its best choice of entries, or under `all_edges` with each choice."""
        return (block for block, _ in self.mappings(self.rows(paths)) if len(block))

    def count(self, paths: Paths | None = None) -> int:
        """The number of matches. It is a lower bound if the effort was stopped."""
        problem, walk = self.problem, self.walk
        if walk.problem.hopeless:
            return 0
        if paths is None and self._mapping_decides_edges:
            in_time = approach_to_any_choice(problem) is Approach.THROUGH_TIME
            if in_time or (walk.mirrors.repeats and self.sink == EMIT_BEST):
                found = walk.everything(EMIT if in_time else EMIT_ANY, in_time)
                return count_distinct(self._allowed(rows)[0] for rows in found)
        if walk.mirrors.repeats:
            return count_distinct(self.stream(paths))
        if paths is None and self._is_all_compiled:
            return count_on(walk, approach_to_list(problem) is Approach.THROUGH_TIME)
        return sum(map(len, self.stream(paths)))

    def rows(self, paths: Paths | None = None) -> Iterable[Matches]:
        """All that the kernel finds, for `mappings`."""
        if paths is not None:
            return self._along(paths, self.sink)
        return self.walk.everything(self.sink, approach_to_list(self.problem) is Approach.THROUGH_TIME)

    def mappings(self, found: Iterable[Matches]) -> Iterator[tuple[Block, Matches]]:
        """What was found with `sink`, as `stream` gives it."""
        if self.sink == EMIT_BEST or self.shape.query.ranking.all_edges:
            yield from map(self._allowed, found)
            return
        # A late condition made the kernel give every choice, so each mapping's best is picked here.
        held: list[Matches] = []
        for rows in found:
            rows = Matches(*map(np.concatenate, zip(*held, self._allowed(rows)[1], strict=True)))
            keys = self._block(rows.taken).mapping_key
            order = np.argsort(-rows.scores, kind="stable")
            best = order[firsts(keys[order])]
            # The last mapping of each lane may have more choices to come, and is held back for those.
            last_of_each_lane = keys[::-1][firsts(rows.lanes[::-1])]
            is_open = np.isin(keys[best], last_of_each_lane)
            held, closed = [rows.take(best[is_open])], rows.take(best[~is_open])
            yield self._block(closed.taken), closed
        yield from ((self._block(rows.taken), rows) for rows in held)

    def _ranked(self, sink: int, best: Best) -> Iterator[Matches]:
        """A search through time that meets too many choices of rows gives way to binding the nodes first."""
        walk, work = self.walk, self.effort.work
        if walk.problem.hopeless:
            return
        if self.approach is not Approach.NODES_FIRST:
            patience = self.effort.pace.patience_in_time * (1 + len(self.effort.graph.rows) // 100_000)
            limit = np.inf if sink == EMIT or is_sparse(self.problem) else work.steps + patience
            for rows in _IN_TIME[self.approach](walk, best):
                yield rows
                if work.steps > limit:
                    break
            else:
                return
            work.approaches.add(Approach.NODES_FIRST)
        yield from walk.ranked(sink, best)

    def _along(self, paths: Paths, sink: int, best: Best | None = None) -> Iterable[Matches]:
        query, walk = self.shape.query, self.walk
        options = query.events, query.ranking.all_edges, query.ranking.induced, self._without
        if len(query.pattern.edges) > paths.edges.shape[1] or any(options):
            return walk.from_seeds(sink, paths.nodes[:, : len(self._given)], best)
        # The pattern is only that path, so there is nothing left to walk.
        share = slice(self.effort.share[0], None, self.effort.share[1])
        block = self._block(
            np.column_stack([paths.nodes[share, np.argsort(self._given)], paths.edges[share]])
        )
        block = block.filter(block.meets([*query.pattern.conditions, *self.problem.joint_conditions]))
        scores = [
            each.fit.score[own] for each, own in zip(self.problem.strands, block.entries.T, strict=True)
        ]
        nowhere = np.zeros(len(block), np.int32)
        return [
            Matches(block.taken, fold_columns(self.problem.mode, scores), nowhere, nowhere.astype(np.int64))
        ]

    def _block(self, taken: NDArray[np.int32]) -> Block:
        return Block(self.effort.graph, self.shape, taken)

    @property
    def _is_all_compiled(self) -> bool:
        return not (self.problem.late_conditions or self.problem.has_crowded_pairs)

    def _allowed(self, rows: Matches) -> tuple[Block, Matches]:
        """The rows that also meet the conditions which the kernel could not test."""
        block = self._block(rows.taken)
        if self._is_all_compiled:
            return block, rows
        met = block.meets(self.problem.late_conditions)
        for bundle in self.problem.bundles.values() if self.problem.has_crowded_pairs else ():
            edges = block.edges[:, bundle]
            different = 1 + np.count_nonzero(np.diff(np.sort(edges, axis=1), axis=1), axis=1)
            met &= different == parallel_edges(self.effort.graph)[edges[:, 0]]
        return block.filter(met), rows.take(met)

    @property
    def _mapping_decides_edges(self) -> bool:
        """Whether no two network edges between the same nodes can fit one pattern edge."""
        graph, strands = self.effort.graph, self.problem.strands
        one_label = all(
            each.directed and (len(each.kind.labels) == 1 or not graph.label_names) for each in strands
        )
        return one_label and not self.shape.query.ranking.all_edges and bool(graph.directed.all())
