"""Parts of a pattern, and searches for them that end after a fixed amount of work."""

from collections.abc import Collection
from dataclasses import replace

from graphlode.control import Deadline
from graphlode.modes.near.fits import Fits
from graphlode.modes.near.mappings import Mappings, as_mappings
from graphlode.pattern.model import Pattern, variables_of
from graphlode.query.passes.shape import connected_to
from graphlode.search.by_weight.finding import Found

_MOST_WORK = 150_000


class _Ration(Deadline):
    """Ends a search by the work that it has done, so that the outcome does not depend on the clock."""

    def __init__(self, deadline: Deadline) -> None:
        super().__init__()
        self._deadline, self._work = deadline, 0

    @property
    def passed(self) -> bool:
        return self._work > _MOST_WORK or self._deadline.passed

    def count(self, found: Found) -> None:
        self._work = min(found.work.visited, found.work.listed) + found.work.grown


def pieces(pattern: Pattern) -> list[set[str]]:
    """The variables of each connected piece."""
    found: list[set[str]] = []
    for node in pattern.nodes:
        if not any(node.variable in piece for piece in found):
            found.append(connected_to(node.variable, pattern.edges))
    return found


def part_of(pattern: Pattern, variables: Collection[str]) -> Pattern:
    """Some nodes, the edges among them, and the conditions that mention nothing else."""
    nodes = tuple(node for node in pattern.nodes if node.variable in variables)
    edges = tuple(edge for edge in pattern.edges if edge.source in variables and edge.target in variables)
    names = {*variables, *(edge.variable for edge in edges)}
    return Pattern(nodes, edges, tuple(part for part in pattern.conditions if variables_of(part) <= names))


def search_part(
    fits: Fits, part: Pattern, count: int, deadline: Deadline, all_mappings: bool = False
) -> tuple[Mappings, bool]:
    """The best matches of a connected part that a little work finds, and whether there are no others."""
    ration, ranking = _Ration(deadline), replace(fits.ranking, all_mappings=all_mappings)
    found = fits.search(part, ranking, count, ration, on_progress=ration.count)
    return as_mappings(fits, part, found), found.complete and len(found.scores) < count
