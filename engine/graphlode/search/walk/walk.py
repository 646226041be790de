"""A problem made ready for the walk's kernel, and the plans that bind its nodes first."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from graphlode.compiled import address
from graphlode.index.links import negative_factor
from graphlode.search.domains import excluding
from graphlode.search.problem import Problem
from graphlode.search.sinks import Best
from graphlode.search.walk.bounds import Bounds
from graphlode.search.walk.layout import Lane
from graphlode.search.walk.lists import fitting_entries, joins_domains
from graphlode.search.walk.mirrors import Mirrors
from graphlode.search.walk.plans import Prepared, node_order, node_plan, time_plan
from graphlode.search.walk.running import Matches, new_lanes, run


def walkable(problem: Problem) -> Problem:
    """The problem with the nodes that are spoken for kept from all others. It reads the edges."""
    effort, graph = problem.effort, problem.effort.graph
    # Bounds would otherwise count on ways that lead through such a node.
    if spoken_for := tuple(sorted(each.allowed.start for each in problem.domains if each.size == 1)):
        domains = [each if each.size < 2 else excluding(effort, each, spoken_for) for each in problem.domains]
        problem = replace(problem, domains=domains)
    for strand in problem.strands:
        if len(strand.fit.negative):
            edges = strand.fit.table.edges_of(strand.fit.negative)
            usable = joins_domains(problem, strand, edges) & (graph.source[edges] != graph.target[edges])
            if usable.any():
                raise negative_factor(graph, edges[usable][0], f"a negative {strand.kind.ranking.measure}")
    return problem


class Walk:
    """`given` are the nodes that the caller's seeds will bind. `sink` is always one of the kernel's."""

    def __init__(
        self,
        problem: Problem,
        singled_out: Collection[str] = (),
        every_mapping: bool = False,
        given: Sequence[int] = (),
    ) -> None:
        self.problem, self.effort, self._given = walkable(problem), problem.effort, len(given)
        self._singled_out, self._every_mapping = singled_out, every_mapping
        self.order = node_order(self.problem, given)
        self._seeded: dict[int, Prepared] = {}

    @cached_property
    def mirrors(self) -> Mirrors:
        return Mirrors(self.problem, self.order, self._singled_out, self._every_mapping)

    @cached_property
    def bounds(self) -> Bounds:
        return Bounds(self.problem, self.order)

    def node_lanes(self, prepared: Prepared, ranked: bool = False) -> list[Lane]:
        seeds = self.bounds.seeds(ranked)
        if ranked:
            prepared.kept.append(seeds)
            prepared.set(ranks=True, seed_bounds=address(seeds.bounds))
        return new_lanes(self.effort, prepared, seeds.numbers)

    def whole_plan(self, sink: int, through_time: bool) -> tuple[Prepared, list[Lane]]:
        """A plan and lanes that meet every match."""
        if not through_time:
            prepared = node_plan(self.bounds, self.mirrors, sink)
            return prepared, self.node_lanes(prepared)
        strands = self.problem.strands
        choices = [fitting_entries(self.problem, strand) for strand in strands]
        seed = min(
            range(len(strands)),
            key=lambda edge: (
                strands[edge].fit.untimed,
                len(choices[edge]),
                abs(2 * edge + 1 - len(strands)),
            ),
        )
        prepared = time_plan(self.problem, self.mirrors, sink, seed)
        return prepared, new_lanes(self.effort, prepared, choices[seed])

    def everything(self, sink: int, through_time: bool) -> Iterator[Matches]:
        if not self.problem.hopeless:
            yield from run(self.effort, *self.whole_plan(sink, through_time))

    def from_seeds(self, sink: int, seeds: NDArray[np.int32], best: Best | None = None) -> Iterator[Matches]:
        """The matches that take a row of these nodes."""
        if sink not in self._seeded:
            self._seeded[sink] = node_plan(self.bounds, self.mirrors, sink, given=self._given)
            self._seeded[sink].set(ranks=best is not None)
        prepared = self._seeded[sink]
        yield from run(self.effort, prepared, new_lanes(self.effort, prepared, seeds), best)
        prepared.kept.pop()

    def ranked(self, sink: int, best: Best) -> Iterator[Matches]:
        """The matches above the bar, from the most promising node down."""
        if self.bounds.best > best.bar():
            prepared = node_plan(self.bounds, self.mirrors, sink)
            yield from run(self.effort, prepared, self.node_lanes(prepared, ranked=True), best)
