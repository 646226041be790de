"""The tables of the lookahead kernel. Nodes and links have the numbers that a `Plan` gives them.

A set of pattern nodes is an integer with one bit for each step.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphlode.compiled import address
from graphlode.index.pairs import Pairs
from graphlode.records import Address, Int32, Record, Records
from graphlode.search.by_weight.layout import ON_BOUND, Plan
from graphlode.search.by_weight.links import Linked
from graphlode.search.by_weight.order import lightness
from graphlode.search.by_weight.plan import Rules

OPEN, DONE = -1, -2


class Spoke(Pairs):
    """A link as seen from one of its ends."""

    link: int
    far: int
    """The step at its other end."""
    back: int
    """The spoke that sees the same link from there."""
    near_is_left: bool
    offsets: Address
    entries: Address
    scores: Address
    mask: Address
    """The far step's."""
    branch: int
    """If this is the only way to some nodes and the plan's bound for it may stand for them: those nodes."""


class Hub(Record):
    """A pattern node."""

    first_spoke: int
    stop_spoke: int
    neighbors: int
    below: int
    """The twins that must take lower node numbers than this one, so that mirror images are met once."""
    above: int
    first_check: int
    stop_check: int
    watches_edges: bool


class Outline(NamedTuple):
    hubs: Records
    spokes: Records
    spoke_of: NDArray[np.int64]
    """Each link's spoke from its anchor."""
    check_nodes: NDArray[np.int64]
    """The nodes of each condition. A condition is listed once for each of them."""
    checks: NDArray[np.int64]
    """Its first test."""


class Frame(Record):
    """One depth of a lane."""

    bound: int
    """The pattern nodes that have a network node."""
    listed: int
    """Those of the others that have a list of candidates."""
    stale: int
    """Those with a link to a bound node that no list of theirs has taken in."""
    reserved: int
    """Those on branches that a list has bounded as a whole. They can only be reached through it."""
    signature: int
    """A bit for each taken node number, modulo 64, which shows at once that most nodes are free."""
    used: int
    """How many of the lane's candidates are in use."""
    entered: int
    """The lane's work when it came here."""


class Term(Record):
    """One part of a frame's bound. There is one for each pattern node, and then one for each link."""

    value: float
    """A listed node's best candidate, an open link's best row or a done link's score; otherwise neutral."""
    start: Int32
    """A node's first candidate that is not yet dealt with, or a link's first such row."""
    stop: Int32
    """The end of a node's candidates, or the row of a link that has been tried one way round."""
    owner: Int32
    """For a link: OPEN, DONE, or the listed node whose candidates' values include it."""
    checked: Int32
    """The bound nodes under which `value` was found."""


class Candidate(Record):
    value: float
    """Its links to bound nodes, and the best that it offers for each other link that its list owns."""
    node: int


class Stack(NamedTuple):
    frames: Records
    terms: Records
    """By depth and term."""
    candidates: Records
    """All lists of all depths, each best first."""


def new_stack(plan: Plan) -> Stack:
    depths = len(plan.steps) + 2
    terms = Term.zeros((depths, len(plan.steps) + len(plan.links)))
    return Stack(Frame.zeros(depths), terms, Candidate.zeros(0))


def with_more_room(stack: Stack) -> Stack:
    more = np.empty(4 * len(stack.candidates) + 16, Candidate.dtype)
    more[: len(stack.candidates)] = stack.candidates
    return stack._replace(candidates=more)


def build_outline(problem: Linked, rules: Rules, plan: Plan) -> Outline:
    order, masks = plan.steps["position"].tolist(), plan.steps["mask"].tolist()
    step_of = {node: step for step, node in enumerate(order)}
    link_ends = plan.links[["anchor", "step"]].tolist()
    link_of = {frozenset(ends): place for place, ends in enumerate(link_ends)}

    def bits(nodes: Iterable[int]) -> int:
        return sum(1 << step_of[node] for node in nodes)

    above = [rules.symmetry.twins(order[:step], node) if step > 1 else [] for step, node in enumerate(order)]
    # Without the choice among parallel edges, which is made last, a condition on edges cannot be tested.
    checks = [c for c in rules.checks.checks if not (c.about_edges and plan.settings[0]["has_choices"])]
    hubs, watched = [], checks[:0]
    ends: list[tuple[int, int]] = []
    for step, node in enumerate(order):
        first_spoke, first_check, around = len(ends), len(watched), problem.links_at[node]
        ends += [(node, far) for far in around]
        watched += [check for check in checks if node in check.nodes]
        hubs.append(
            Hub(
                first_spoke=first_spoke,
                stop_spoke=len(ends),
                neighbors=bits(around),
                below=bits(other for other, twins in zip(order, above, strict=True) if node in twins),
                above=bits(above[step]),
                first_check=first_check,
                stop_check=len(watched),
                watches_edges=any(check.about_edges for check in watched[first_check:]),
            )
        )

    light = lightness([problem.links[problem.links_at[order[near]][order[far]]] for near, far in link_ends])

    cover = plan.cover.tolist()

    def branch(place: int) -> int:
        if cover[place].count(ON_BOUND) < 2:
            return 0
        beyond = [other for other, kind in enumerate(cover[place]) if kind]
        steps = {link_ends[other][1] for other in beyond}
        ways_in = sum((near in steps) != (far in steps) for near, far in link_ends)
        # A link that outweighs the way to it is better taken first, as a second seed.
        is_even = all(light[other] >= light[place] for other in beyond)
        return sum(1 << step for step in steps) if ways_in == 1 and is_even else 0

    def spoke(near: int, far: int) -> Spoke:
        link = problem.links[problem.links_at[near][far]]
        place = link_of[frozenset((step_of[near], step_of[far]))]
        return Spoke(
            link=place,
            branch=branch(place) if step_of[near] < step_of[far] else 0,
            far=step_of[far],
            back=ends.index((far, near)),
            near_is_left=near == link.left,
            scores=address(link.relation.score),
            mask=masks[step_of[far]],
            **link.side(near).lists_at,
            **link.relation.pairs,
        )

    return Outline(
        Hub.table(hubs),
        Spoke.table(spoke(*pair) for pair in ends),
        np.array([ends.index((order[near], order[far])) for near, far in link_ends], np.int64),
        np.array([bits(check.nodes) for check in watched], np.int64),
        np.array([check.first_test for check in watched], np.int64),
    )
