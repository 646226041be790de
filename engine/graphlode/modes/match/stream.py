"""All the matches of a query: a block at a time, or only their number."""

from collections.abc import Collection, Iterator
from functools import cached_property

from graphlode.control import Deadline
from graphlode.index.indexes import Indexes
from graphlode.modes.match.shortest import shaped, shortest_edge
from graphlode.pattern.model import Expression, variables_of
from graphlode.query.model import Query
from graphlode.query.shapes import Shape, shapes, step_range
from graphlode.search.blocks import Block
from graphlode.search.effort import Effort
from graphlode.search.search import Search
from graphlode.search.sinks import count_distinct
from graphlode.search.walk.layers import Paths


def shapes_overlap(query: Query) -> bool:
    """Whether one match may be found in two shapes, as when two paths can trade a step."""
    ranges = sum(len(step_range(edge)) > 1 for edge in query.pattern.edges)
    return (ranges > 1 or shortest_edge(query) is not None) and not query.ranking.all_mappings


def _read_in(shape: Shape, reading: Collection[Expression]) -> set[str]:
    return set().union(*(variables_of(shape.unrolled(expression)) for expression in reading))


def _searches(
    effort: Effort, query: Query, every_mapping: bool, reading: Collection[Expression] = ()
) -> Iterator[tuple[Search, Paths | None]]:
    kept: dict[Shape, Search] = {}
    for shape, paths in shaped(effort, query):
        given = None if paths is None else shortest_edge(query)
        search = kept.get(shape) or Search(
            effort, shape, given=given, singled_out=_read_in(shape, reading), every_mapping=every_mapping
        )
        if paths is not None:
            kept[shape] = search
        yield search, paths


class Mappings:
    """Each mapping with its best choice of edges or rows, or under `all_edges` with each choice.

    Unless `every_mapping` is set, mirror images are left out as far as that can be done while searching.
    Those that differ in what the expressions `reading` read are kept.
    """

    def __init__(
        self, effort: Effort, query: Query, every_mapping: bool = False, reading: Collection[Expression] = ()
    ) -> None:
        self.effort = effort
        self._query, self._every_mapping, self._reading = query, every_mapping, reading

    @cached_property
    def repeats(self) -> bool:
        """Whether a match may come more than once."""
        return shapes_overlap(self._query) or any(
            Search(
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
        for search, paths in _searches(self.effort, self._query, self._every_mapping, self._reading):
            yield from search.stream(paths)


def count_matches(indexes: Indexes, query: Query, deadline: Deadline) -> tuple[int, bool]:
    """The number of matches, and whether it is exact. If the deadline came first, it is a lower bound."""
    effort = Effort(indexes, deadline)
    return count_with(effort, query), effort.complete


def count_with(effort: Effort, query: Query) -> int:
    searches = _searches(effort, query, every_mapping=False)
    if shapes_overlap(query):
        return count_distinct(block for search, paths in searches for block in search.stream(paths))
    return sum(search.count(paths) for search, paths in searches)
