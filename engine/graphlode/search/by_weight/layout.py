"""The tables that the kernels read and write.

A plan binds the pattern's nodes one step at a time. Its links are ordered by the step that completes
them; link 0 joins steps 0 and 1 and is the seed. A link's anchor is the earlier of its two steps.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphlode.index.pairs import Pairs
from graphlode.records import Address, Int16, Record, Records


class Settings(Record):
    mode: int
    """How scores combine: SUM, MIN or MAX."""
    both_ways: bool
    """Each seed row must also be tried with its two nodes swapped."""
    orbit_size: int
    """How many links are in the seed's orbit."""
    prunes: bool
    stops: bool
    by_mapping: bool
    """Matches differ by their mapping, and not only by their set of edges."""
    has_choices: bool
    """Some link keeps its parallel edges for a condition to choose among."""
    seed_bounds: Address = 0
    """For each row of the seed link, a float64 bound on the matches that use it."""
    tolerance: float
    """Scores within this share of each other tie."""


class PlanLink(Pairs):
    rows: int
    scores: Address
    """Of each row of its relation."""
    choice_starts: Address
    """Where each row's choices start, or 0 if each row is its only choice."""
    choice_scores: Address
    choice_edges: Address
    width: int
    """The edges of one choice."""
    anchor: int
    step: int
    anchor_is_left: bool
    orbit: int
    """Links that a symmetry exchanges have one orbit, and share a pointer."""
    offsets: Address = 0
    """Where each anchor node's entries start."""
    entries: Address = 0
    bound: Address = 0
    """For each anchor node, a bound on this link and some links beyond it."""
    bound_size: int = 0
    """The bytes of one bound, which tell a float32, a float64 and a `Completion` apart; or 0 for none."""
    first_position: int
    """Where in `Plan.positions` its pattern edges are."""


class Step(Record):
    position: int
    """The node's place in the pattern."""
    mask: Address
    """A byte for each network node, which is 0 if the step may not take it."""
    first_link: int
    """The links from here up to `stop_link` are complete once this step is bound."""
    stop_link: int
    first_check: int
    """The same for `Plan.checks`."""
    stop_check: int
    followers: int
    """How many twins of this node must take later rows of the same list."""


class Frontier(Record):
    """What is known, when a step is opened, of a link that is not yet complete."""

    after: Int16 = -1
    """A link whose row this one's must exceed, or -1."""
    rank: Int16 = -1
    """How many earlier links draw on the same list of the same node; -1 if that list need not be read."""
    own_floor: Int16 = 1
    """Rows before the orbit's pointer may be passed over."""
    follows: Int16 = 0
    """It leads to one of the step's followers."""


UNRELATED, ON_BOUND, OFF_BOUND = 0, 1, 2


class Plan(NamedTuple):
    settings: Records
    steps: Records
    links: Records
    frontier: Records
    """By step and link."""
    cover: NDArray[np.int8]
    """At [a, b], whether link b is a or lies beyond it, and whether a's bound includes it."""
    positions: NDArray[np.int64]
    tests: Records
    checks: NDArray[np.int64]
    """The first test of each condition, by the step at which it can be decided."""


class Cursor(Record):
    """Where a lane stands. It takes `block` seeds, jumps over those of other lanes, and so on to `stop`."""

    step: int = 1
    """The depth at which it paused. At 1 it is between seeds."""
    seed: int
    stop: int
    block: int
    jump: int
    offset: int = 0
    """The seed's place in its block."""
    flipped: int = 0
    """The seed is to be taken with its nodes swapped."""
    fresh_for: int = 0
    """For so many more seeds the caps need no refreshing."""
    other_caps: float = 0.0
    """The caps of all links outside the seed's orbit together."""
    visited: int = 0
    kept: int = 0
    pruned: int = 0
    pruned_by_path: int = 0
    work: int = 0


class Level(Record):
    """A lane's state at one step."""

    node: int
    driver: int
    """The link whose list offers the step's candidates, from entry `cursor` up to `end`."""
    cursor: int
    end: int
    partial: float
    """The score of the links complete so far."""
    rest: float
    """A bound on the whole match but for the driver's own score."""
    lean: float
    """The same, without the followers' links either."""
    tail: float
    """The caps of all links that later steps complete."""
    grown: int


class Progress(Record):
    """A lane's state at one link."""

    row: int
    floor: int
    """The first row that it may take."""
    choice: int
    """Which of the row's parallel edges are being tried, and which were best."""
    best_choice: int
    cap: float
    """The best score of any unused row."""
    on_bound: float
    """The caps of the links that its bound includes."""
    off_bound: float
    """Those of the links beyond it that its bound leaves out."""
    below: float
    """Those of all links beyond it."""
    ahead: float
    """A bound on it and all beyond it, from the node that its anchor has now."""
    branch_caps: float
    """For the lookahead kernel: the best rows left of the other links that its bound includes."""


class Lane(NamedTuple):
    """One depth-first search that can pause and go on."""

    cursor: Records
    levels: Records
    links: Records
    taken: NDArray[np.int32]
    """The network nodes, then edges, in the pattern's order."""


def new_lane(plan: Plan, cursor: Cursor) -> Lane:
    taken = np.zeros(len(plan.steps) + len(plan.positions), np.int32)
    return Lane(cursor.alone(), Level.zeros(len(plan.steps)), Progress.zeros(len(plan.links)), taken)
