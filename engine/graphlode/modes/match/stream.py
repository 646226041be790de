"""All the matches of a query: a block at a time, or only their number."""

from collections.abc import Collection, Iterable, Iterator
from functools import cached_property

import numpy as np
import polars as pl

from graphlode.control import Deadline
from graphlode.index.indexes import Indexes
from graphlode.modes.match.blocks import Block
from graphlode.modes.match.parts import Part
from graphlode.modes.match.shortest import shaped, shortest_edge
from graphlode.modes.spilling import OnceEach
from graphlode.pattern.model import Expression, variables_of
from graphlode.query.model import Query
from graphlode.query.shapes import Shape, shapes, step_range
from graphlode.search.effort import Effort
from graphlode.search.walk import layout
from graphlode.search.walk.counting import count
from graphlode.search.walk.layers import Paths


def shapes_overlap(query: Query) -> bool:
    """Whether one match may be found in two shapes, as when two paths can trade a step."""
    ranges = sum(len(step_range(edge)) > 1 for edge in query.pattern.edges)
    return (ranges > 1 or shortest_edge(query) is not None) and not query.ranking.all_mappings


def _read_in(shape: Shape, reading: Collection[Expression]) -> set[str]:
    return set().union(*(variables_of(shape.unrolled(expression)) for expression in reading))


def _parts(
    effort: Effort, query: Query, every_mapping: bool, reading: Collection[Expression] = ()
) -> Iterator[tuple[Part, Paths | None]]:
    kept: dict[Shape, Part] = {}
    for shape, paths in shaped(effort, query):
        given = None if paths is None else shortest_edge(query)
        part = kept.get(shape) or Part(
            effort, shape, given=given, singled_out=_read_in(shape, reading), every_mapping=every_mapping
        )
        if paths is not None:
            kept[shape] = part
        yield part, paths


def _blocks(part: Part, paths: Paths | None) -> Iterator[Block]:
    return (block for block, _ in part.mappings(part.rows(part.sink, paths)) if len(block))


class Mappings:
    """Each mapping with its best choice of edges or rows, or under `all_edges` with each choice.

    Unless `every_mapping` is set, mirror images are left out as far as that can be done while searching.
    Those that differ in what the expressions `reading` read are kept.
    """

    def __init__(
        self,
        indexes: Indexes,
        query: Query,
        deadline: Deadline,
        every_mapping: bool = False,
        share: tuple[int, int] = (0, 1),
        reading: Collection[Expression] = (),
    ) -> None:
        self.effort = Effort(indexes, deadline, share=share)
        self._query, self._every_mapping, self._reading = query, every_mapping, reading

    @cached_property
    def repeats(self) -> bool:
        """Whether a match may come more than once."""
        return shapes_overlap(self._query) or any(
            Part(
                self.effort,
                shape,
                singled_out=_read_in(shape, self._reading),
                every_mapping=self._every_mapping,
            ).walk.mirrors.repeats
            for shape in shapes(self._query, self.effort.graph)
        )

    @property
    def complete(self) -> bool:
        return self.effort.complete

    def __iter__(self) -> Iterator[Block]:
        for part, paths in _parts(self.effort, self._query, self._every_mapping, self._reading):
            yield from _blocks(part, paths)


def count_matches(indexes: Indexes, query: Query, deadline: Deadline) -> tuple[int, bool]:
    """The number of matches, and whether it is exact. If the deadline came first, it is a lower bound."""
    effort = Effort(indexes, deadline)
    return count_with(effort, query), effort.complete


def count_with(effort: Effort, query: Query) -> int:
    parts = _parts(effort, query, every_mapping=False)
    if shapes_overlap(query):
        return count_distinct(block for part, paths in parts for block in _blocks(part, paths))
    return sum(_count_part(part, paths) for part, paths in parts)


def _count_part(part: Part, paths: Paths | None) -> int:
    walk = part.walk
    if walk.hopeless:
        return 0
    if paths is None and _mapping_decides_edges(part):
        # Any choice of rows then tells the match. In a sparse log they are found sooner through time.
        through_time = walk.suits_time and walk.rows_per_edge < 1.5 and part.effort.share[1] == 1
        if through_time or (walk.mirrors.repeats and part.sink == layout.EMIT_BEST):
            found = walk.everything(layout.EMIT if through_time else layout.EMIT_ANY, through_time)
            return count_distinct(part.allowed(rows)[0] for rows in found)
    if walk.mirrors.repeats:
        return count_distinct(_blocks(part, paths))
    return count(walk) if paths is None and part.is_all_compiled else sum(map(len, _blocks(part, paths)))


def _mapping_decides_edges(part: Part) -> bool:
    """Whether no two network edges between the same nodes can fit one pattern edge."""
    graph, links = part.effort.graph, part.problem.links
    one_label = all(
        link.directed and (len(link.fit.kind.labels) == 1 or not graph.label_names) for link in links
    )
    return one_label and not part.shape.query.ranking.all_edges and bool(graph.directed.all())


def count_distinct(blocks: Iterable[Block]) -> int:
    """The number of different matches. Their keys go to disk if they are many."""
    with OnceEach(["match"]) as once:
        for block in blocks:
            once.add(pl.DataFrame({"match": np.unique(block.key)}))
        return sum(map(len, once.frames()))
