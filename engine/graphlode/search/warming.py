"""Getting the search's kernels compiled before a user has to wait for them."""

import numpy as np

from graphlode.control import Deadline
from graphlode.index.indexes import Indexes
from graphlode.pattern.model import Pattern, PatternEdge, PatternNode
from graphlode.query.model import Query
from graphlode.query.scoring import Ranking
from graphlode.search.by_weight.finding import best_by_weight
from graphlode.search.by_weight.kernel import grow
from graphlode.search.by_weight.layout import Cursor, Frontier, Plan, PlanLink, Settings, Step, new_lane
from graphlode.search.by_weight.schedule import Orbit, choose_orbit
from graphlode.search.by_weight.top import new_top
from graphlode.search.checks import Test
from graphlode.search.effort import Effort
from graphlode.search.problem import state_problem
from graphlode.search.strategies import HASTY


def compile_search() -> None:
    """Compile what every search runs. It needs no network, so it can go on beside the loading of one."""
    numbers, top = np.zeros(1, np.int64), new_top(1, 1, 0.0)
    plan = Plan(
        settings=Settings.zeros(1),
        steps=Step.zeros(2),
        links=PlanLink.zeros(1),
        frontier=Frontier.zeros((2, 1)),
        cover=np.zeros((1, 1), np.int8),
        positions=numbers,
        tests=Test.zeros(0),
        checks=numbers,
    )
    grow(plan, new_lane(plan, Cursor(seed=0, stop=0, block=1, jump=0)), numbers, top, 0)
    choose_orbit(Orbit.zeros(1), numbers, top, 0, 0.0, True)


def warm_up_search(indexes: Indexes) -> None:
    """Reach all other kernels of the search and its indexes, given a small, dense network of two types."""
    first, second = ((name,) for name in indexes.graph.type_names)
    nodes = PatternNode("a", first), PatternNode("b", second), PatternNode("c"), PatternNode("d")
    tail = PatternEdge("a", "b"), PatternEdge("b", "c"), PatternEdge("c", "d")
    looped = Pattern(nodes, (*tail, PatternEdge("c", "a")))
    pinned = Pattern((PatternNode("a", pin=indexes.graph.ids[0]), *nodes[1:]), (*tail, tail[0]))
    for pattern in (looped, pinned):
        best_by_weight(
            state_problem(Effort(indexes, Deadline(), depth=3), Query(pattern, Ranking(lowest=True))), 10
        )
    for row_cost in (0, 10**9):
        hasty = HASTY._replace(pace=HASTY.pace._replace(steps_per_tightened_row=row_cost))
        best_by_weight(state_problem(Effort(indexes, Deadline(), strategy=hasty), Query(looped)), 10)
