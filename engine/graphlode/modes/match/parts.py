"""The search for one shape of a query, from the kernel's rows to blocks that meet every condition."""

from collections.abc import Collection, Iterable, Iterator
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from graphlode.modes.match.blocks import Block, firsts
from graphlode.query.shapes import Shape
from graphlode.search.effort import Effort
from graphlode.search.walk import layout
from graphlode.search.walk.fits import fold_columns, parallel_edges
from graphlode.search.walk.layers import Paths
from graphlode.search.walk.problem import Objective, build_problem
from graphlode.search.walk.running import Bar, Rows
from graphlode.search.walk.strategy import Walk


class Part:
    """`given` is the position of an asked edge whose paths come from elsewhere, as shortest ones do."""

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
        self.problem = build_problem(effort, shape.query, objective, without)
        passed = [] if given is None else list(dict.fromkeys(shape.passed[given]))
        self._given = [shape.place_of(variable) for variable in passed]
        self._singled_out, self._every_mapping = {*singled_out, *passed}, every_mapping
        if every_mapping:
            self._singled_out |= {edge.variable or "" for edge in shape.query.pattern.edges}

    @cached_property
    def walk(self) -> Walk:
        return Walk(self.problem, self._singled_out, self._every_mapping, self._given)

    @property
    def is_all_compiled(self) -> bool:
        return not (self.problem.late_conditions or self.problem.has_crowded_pairs)

    @property
    def sink(self) -> int:
        """Each mapping's best choice, unless all are wanted or the kernel cannot tell which is allowed."""
        every = self.shape.query.ranking.all_edges or self.problem.tests_entries_late
        return layout.EMIT if every else layout.EMIT_BEST

    def rows(self, sink: int, paths: Paths | None, bar: Bar | None = None) -> Iterable[Rows]:
        if paths is None:
            through_time = self.shape.query.ranking.all_edges and self.walk.suits_time
            return self.walk.ranked(sink, bar) if bar else self.walk.everything(sink, through_time)
        query = self.shape.query
        options = query.events, query.ranking.all_edges, query.ranking.induced, self._without
        if len(query.pattern.edges) == paths.edges.shape[1] and not any(options):
            index, of = self.effort.share
            return [self._as_they_are(Paths(paths.nodes[index::of], paths.edges[index::of]))]
        return self.walk.from_seeds(sink, paths.nodes[:, : len(self._given)], bar)

    def _as_they_are(self, paths: Paths) -> Rows:
        """Where the pattern is only that path, there is nothing left to walk."""
        nodes = paths.nodes[:, np.argsort(self._given)]
        block = Block(self.effort.graph, self.shape, np.column_stack([nodes, paths.edges]))
        block = block.filter(
            block.meets([*self.shape.query.pattern.conditions, *self.problem.joint_conditions])
        )
        scores = [
            link.fit.score[entries] for link, entries in zip(self.problem.links, block.entries.T, strict=True)
        ]
        nowhere = np.zeros(len(block), np.int32)
        return Rows(block.taken, fold_columns(self.problem.mode, scores), nowhere, nowhere.astype(np.int64))

    def allowed(self, rows: Rows) -> tuple[Block, Rows]:
        """The rows that also meet the conditions which the kernel could not test."""
        block = Block(self.effort.graph, self.shape, rows.taken)
        if self.is_all_compiled:
            return block, rows
        met = block.meets(self.problem.late_conditions)
        if self.problem.has_crowded_pairs:
            met &= self._take_every_edge(block)
        return block.filter(met), rows.take(met)

    def _take_every_edge(self, block: Block) -> NDArray[np.bool_]:
        met, edges = np.ones(len(block), np.bool_), block.edges
        for bundle in self.problem.bundles.values():
            different = 1 + np.count_nonzero(np.diff(np.sort(edges[:, bundle], axis=1), axis=1), axis=1)
            met &= different == parallel_edges(self.effort.graph)[edges[:, bundle[0]]]
        return met

    def mappings(self, found: Iterable[Rows]) -> Iterator[tuple[Block, Rows]]:
        """What was found with `sink`, as each mapping's best choice, or every choice under all_edges."""
        if self.sink == layout.EMIT_BEST or self.shape.query.ranking.all_edges:
            yield from map(self.allowed, found)
            return
        held: list[Rows] = []
        for rows in found:
            rows = Rows(*map(np.concatenate, zip(*held, self.allowed(rows)[1], strict=True)))
            keys = Block(self.effort.graph, self.shape, rows.taken).mapping_key
            order = np.argsort(-rows.scores, kind="stable")
            best = order[firsts(keys[order])]
            # The last mapping of each lane may have more choices to come.
            is_open = np.isin(keys[best], keys[::-1][firsts(rows.lanes[::-1])])
            held, closed = [rows.take(best[is_open])], rows.take(best[~is_open])
            yield Block(self.effort.graph, self.shape, closed.taken), closed
        yield from ((Block(self.effort.graph, self.shape, rows.taken), rows) for rows in held)
