"""From an order of the nodes to the kernel's tables: links, bounds, checks, and the symmetry to break."""

from collections import Counter
from collections.abc import Callable, Hashable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphlode.compiled import address
from graphlode.search import layout
from graphlode.search.checks import Checks
from graphlode.search.layout import Plan
from graphlode.search.problem import Link, Mask, Problem
from graphlode.search.symmetry import Symmetry


class Arc(NamedTuple):
    """A link as a plan meets it: from the node bound first to the node bound later."""

    number: int
    link: Link
    near: int
    far: int
    beyond: list["Arc"]
    """The arcs that start at `far`, if this is the first arc to reach it. They form a tree over all links."""


Bound = tuple[NDArray[Any] | None, list[int]]
"""A column over an arc's near nodes, and the numbers of the links whose total score it bounds."""


class Rules(NamedTuple):
    """What all plans of a search share."""

    symmetry: Symmetry
    checks: Checks
    orbit_of: list[int]
    prunes: bool
    stops: bool
    tolerance: float


def build_plan(
    problem: Problem,
    rules: Rules,
    order: list[int],
    masks: list[Mask],
    bound_of: Callable[[Arc], Bound],
) -> tuple[Plan, list[Bound]]:
    """The first two nodes are the seed link's left and right. The bounds must be kept as long as the plan."""
    step_of = {node: step for step, node in enumerate(order)}
    arcs = _arcs(problem, order, step_of)
    place_of = {arc.number: place for place, arc in enumerate(arcs)}
    bounds: list[Bound] = [(None, [arcs[0].number]), *map(bound_of, arcs[1:])]

    cover = np.zeros((len(arcs), len(arcs)), np.int8)
    links = []
    positions: list[int] = []
    for place, (arc, (column, bounded)) in enumerate(zip(arcs, bounds, strict=True)):
        for number in subtree(arc):
            cover[place, place_of[number]] = layout.ON_BOUND if number in bounded else layout.OFF_BOUND
        side, relation = arc.link.side(arc.near), arc.link.relation
        ends = step_of[arc.near], step_of[arc.far], arc.near == arc.link.left, rules.orbit_of[arc.number]
        bound = (0, 0) if column is None else (address(column, side.span.start), column.itemsize)
        closes = sum(other.far == arc.far for other in arcs) > 1
        pairs = (
            relation.pair_fields if closes else (address(relation.left), address(relation.right), 0, 0, 0, 0)
        )
        lists = side.fields if place else (0, 0)
        links.append((*ends, *lists, *bound, len(positions), *relation.row_fields, *pairs))
        positions += arc.link.edges

    has_choices = any(link.relation.choices for link in problem.links)
    frontier, followers = _frontier(rules, order, arcs, step_of)
    steps, stop_link = [], 0
    checks: list[int] = []
    for step, node in enumerate(order):
        first_link, first_check, mask = stop_link, len(checks), masks[node]
        stop_link += sum(arc.far == node for arc in arcs)
        for check in rules.checks.checks:
            # Conditions on edges that each hold for some choice must in the end hold for the same one.
            again = has_choices and check.about_edges and step == len(order) - 1
            if again or max(map(step_of.__getitem__, check.nodes)) == step:
                checks.append(check.first_test)
        mask_address = 0 if mask is None else address(mask, problem.domains[node].span.start)
        steps.append((node, mask_address, first_link, stop_link, first_check, len(checks), followers[step]))

    ranking, seed_ends = problem.ranking, tuple(order[:2])
    both_ways = arcs[0].link.relation.symmetric and not rules.symmetry.maps(seed_ends, seed_ends[::-1])
    settings = (
        ranking.mode,
        both_ways,
        rules.prunes,
        rules.stops,
        ranking.all_mappings,
        has_choices,
        0,
        rules.tolerance,
    )
    plan = Plan(
        np.array([settings], layout.SETTINGS),
        np.array(steps, layout.STEP),
        np.array(links, layout.LINK),
        frontier,
        cover,
        np.array(positions, np.int64),
        rules.checks.tests,
        np.array(checks, np.int64),
    )
    return plan, bounds


def subtree(arc: Arc) -> list[int]:
    """The numbers of an arc's link and of all links beyond it."""
    return [arc.number, *(number for onward in arc.beyond for number in subtree(onward))]


def _arcs(problem: Problem, order: list[int], step_of: dict[int, int]) -> list[Arc]:
    arcs: list[Arc] = []
    first_to_reach: dict[int, Arc] = {}
    for step, far in enumerate(order):
        for near in order[:step]:
            if near in problem.links_at[far]:
                number = problem.links_at[far][near]
                arcs.append(Arc(number, problem.links[number], near, far, []))
                first_to_reach.setdefault(far, arcs[-1])
                if step_of[near] > 1:
                    first_to_reach[near].beyond.append(arcs[-1])
    return arcs


def _frontier(
    rules: Rules, order: list[int], arcs: list[Arc], step_of: dict[int, int]
) -> tuple[NDArray[np.void], list[int]]:
    """For each step, what is known of the open links; and how many twins must follow that step's node.

    Among mirror images the search keeps the one whose seed has the lowest row of its orbit and, at each
    step, whose node has the lowest row among the twins that could stand in for it.
    """
    orbits = [rules.orbit_of[arc.number] for arc in arcs]
    after = [0 if place and orbit == orbits[0] else -1 for place, orbit in enumerate(orbits)]
    table = [[(-1, -1, 1, 0)] * len(arcs) for _ in order]
    followers = [0] * len(order)
    for step in range(2, len(order)):
        lead = next(place for place, arc in enumerate(arcs) if arc.far == order[step])
        twins = rules.symmetry.twins(order[:step], order[step])
        following = [
            place for place, arc in enumerate(arcs) if arc.near == arcs[lead].near and arc.far in twins
        ]
        siblings: dict[int, Hashable] = {
            place: (arc.near, arc.link.side(arc.near), after[place])
            for place, arc in enumerate(arcs)
            if step_of[arc.near] < step < step_of[arc.far]
        }
        for place in range(lead, len(arcs)):
            table[step][place] = (after[place], -1, 1, 0)
        ranks: Counter[Hashable] = Counter()
        for place, group in siblings.items():
            members = [other for other in siblings if siblings[other] == group]
            if len(members) > 1 or after[place] > 0:
                one_orbit = all(orbits[other] == orbits[place] for other in members)
                # Ranks bound only a whole group, so followers must not be taken out of a mixed one.
                if any((other in following) != (place in following) for other in members):
                    group = (group, place in following)
                table[step][place] = (after[place], ranks[group], one_orbit, place in following)
                ranks[group] += 1
            elif place in following:
                table[step][place] = (after[place], -1, 1, 1)
        followers[step] = len(following)
        for place in following:
            after[place] = lead
    return np.array(table, layout.FRONTIER), followers
