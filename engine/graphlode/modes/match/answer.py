"""Answering `match`: search, keep the best so far within reach, and describe what was found."""

from collections.abc import Callable

from graphlode.control import Cancelled
from graphlode.modes.match.describing import describe
from graphlode.modes.match.leaders import Standing
from graphlode.modes.match.top import TopSearch
from graphlode.query.model import Query
from graphlode.results import Result
from graphlode.search.effort import Effort

# From here on one pass over the rows, which cannot be interrupted, would be a noticeable wait.
_ROWS_OF_A_LONG_PASS = 500_000


def match(effort: Effort, query: Query) -> Result:
    so_far: list[Callable[[], Standing]] = [lambda: Standing([], [])]

    def unfinished() -> Result:
        return describe(query, so_far[0](), False, effort.work.to_dict())

    def publish(standing: Callable[[], Standing]) -> None:
        so_far[0] = standing
        effort.deadline.publish(unfinished)

    search = TopSearch(effort, query, on_progress=publish)
    is_short = len(effort.graph.rows) < _ROWS_OF_A_LONG_PASS and query.ranking.measure == "weight"
    try:
        standing = search.run() if is_short else effort.deadline.wait_for(search.run)
    except Cancelled:
        standing = None
    return (
        unfinished()
        if standing is None
        else describe(query, standing, effort.complete, effort.work.to_dict())
    )
