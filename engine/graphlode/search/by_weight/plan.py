"""From an order of the nodes to the kernel's tables: links, bounds, checks, and the symmetry to break."""

from collections import Counter
from collections.abc import Callable, Hashable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphlode.compiled import address
from graphlode.index.relation import ListFields
from graphlode.records import Records
from graphlode.search import trees
from graphlode.search.by_weight.layout import OFF_BOUND, ON_BOUND, Frontier, Plan, PlanLink, Settings, Step
from graphlode.search.by_weight.links import Link, Linked
from graphlode.search.checks import Checks
from graphlode.search.domains import Mask
from graphlode.search.symmetry import Symmetry
from graphlode.search.trees import lay_out, subtree

Arc = trees.Arc[Link]
Bound = tuple[NDArray[Any] | None, list[int]]
"""A column over an arc's near nodes, and the numbers of the links whose total score it bounds."""


class Rules(NamedTuple):
    """What all plans of a search share."""

    symmetry: Symmetry
    checks: Checks
    orbits: list[list[int]]
    """The links, grouped with those that a symmetry can put in their place."""
    orbit_of: list[int]
    prunes: bool
    stops: bool
    tolerance: float


def build_plan(
    problem: Linked,
    rules: Rules,
    order: list[int],
    masks: list[Mask],
    bound_of: Callable[[Arc], Bound],
) -> tuple[Plan, list[Bound]]:
    """The first two nodes are the seed link's left and right. The bounds must be kept as long as the plan."""
    step_of = {node: step for step, node in enumerate(order)}
    arcs = lay_out(problem.links, order).arcs
    place_of = {arc.number: place for place, arc in enumerate(arcs)}
    bounds: list[Bound] = [(None, [arcs[0].number]), *map(bound_of, arcs[1:])]
    ways_in = Counter(arc.far for arc in arcs)

    cover = np.zeros((len(arcs), len(arcs)), np.int8)
    links = []
    positions: list[int] = []
    for place, (arc, (column, bounded)) in enumerate(zip(arcs, bounds, strict=True)):
        for number in subtree(arc):
            cover[place, place_of[number]] = ON_BOUND if number in bounded else OFF_BOUND
        side, relation = arc.edge.side(arc.near), arc.edge.relation
        # Lists and pair tables are built on first use, so only those that the kernel reads are asked for.
        lists = side.lists_at if place else ListFields()
        links.append(
            PlanLink(
                anchor=step_of[arc.near],
                step=step_of[arc.far],
                anchor_is_left=arc.near == arc.edge.left,
                orbit=rules.orbit_of[arc.number],
                bound=0 if column is None else address(column, side.span.start),
                bound_size=0 if column is None else column.itemsize,
                first_position=len(positions),
                **relation.row_fields,
                **lists,
                **(relation.pairs if ways_in[arc.far] > 1 else relation.end_fields),
            )
        )
        positions += arc.edge.edges

    has_choices = any(link.relation.choices for link in problem.links)
    frontier, followers = _frontier(rules, order, arcs, step_of)
    steps, stop_link = [], 0
    checks: list[int] = []
    for step, node in enumerate(order):
        first_check, mask = len(checks), masks[node]
        stop_link += ways_in[node]
        for check in rules.checks.checks:
            # Conditions on edges that each hold for some choice must in the end hold for the same one.
            again = has_choices and check.about_edges and step == len(order) - 1
            if again or max(map(step_of.__getitem__, check.nodes)) == step:
                checks.append(check.first_test)
        steps.append(
            Step(
                position=node,
                mask=0 if mask is None else address(mask, problem.domains[node].span.start),
                first_link=stop_link - ways_in[node],
                stop_link=stop_link,
                first_check=first_check,
                stop_check=len(checks),
                followers=followers[step],
            )
        )

    seed_ends = tuple(order[:2])
    settings = Settings(
        mode=problem.mode,
        both_ways=arcs[0].edge.relation.symmetric and not rules.symmetry.maps(seed_ends, seed_ends[::-1]),
        orbit_size=rules.orbit_of.count(links[0].orbit),
        prunes=rules.prunes,
        stops=rules.stops,
        by_mapping=problem.query.ranking.all_mappings,
        has_choices=has_choices,
        tolerance=rules.tolerance,
    )
    plan = Plan(
        settings=settings.alone(),
        steps=Step.table(steps),
        links=PlanLink.table(links),
        frontier=frontier,
        cover=cover,
        positions=np.array(positions, np.int64),
        tests=rules.checks.tests,
        checks=np.array(checks, np.int64),
    )
    return plan, bounds


def _frontier(
    rules: Rules, order: list[int], arcs: list[Arc], step_of: dict[int, int]
) -> tuple[Records, list[int]]:
    """For each step, what is known of the open links; and how many twins must follow that step's node.

    Among mirror images the search keeps the one whose seed has the lowest row of its orbit and, at each
    step, whose node has the lowest row among the twins that could stand in for it.
    """
    orbits = [rules.orbit_of[arc.number] for arc in arcs]
    after = [0 if place and orbit == orbits[0] else -1 for place, orbit in enumerate(orbits)]
    table = [[Frontier()] * len(arcs) for _ in order]
    followers = [0] * len(order)
    for step in range(2, len(order)):
        lead = next(place for place, arc in enumerate(arcs) if arc.far == order[step])
        twins = rules.symmetry.twins(order[:step], order[step])
        following = [
            place for place, arc in enumerate(arcs) if arc.near == arcs[lead].near and arc.far in twins
        ]
        siblings: dict[int, Hashable] = {
            place: (arc.near, arc.edge.side(arc.near), after[place])
            for place, arc in enumerate(arcs)
            if step_of[arc.near] < step < step_of[arc.far]
        }
        for place in range(lead, len(arcs)):
            table[step][place] = Frontier(after=after[place])
        ranks: Counter[Hashable] = Counter()
        for place, group in siblings.items():
            members = [other for other in siblings if siblings[other] == group]
            if len(members) > 1 or after[place] > 0:
                one_orbit = all(orbits[other] == orbits[place] for other in members)
                # Ranks bound only a whole group, so followers must not be taken out of a mixed one.
                if any((other in following) != (place in following) for other in members):
                    group = (group, place in following)
                table[step][place] = Frontier(
                    after=after[place], rank=ranks[group], own_floor=one_orbit, follows=place in following
                )
                ranks[group] += 1
            elif place in following:
                table[step][place] = Frontier(after=after[place], follows=True)
        followers[step] = len(following)
        for place in following:
            after[place] = lead
    return Frontier.table(cell for row in table for cell in row).reshape(len(order), -1), followers
