"""The tables that the walk's kernel reads and writes.

A plan is a list of levels, each of which binds one node or one entry, depth first. `Lane.taken` has a slot
for each pattern node and then one for each pattern edge. A set of nodes or edges is a mask of bits.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphlode.records import Address, Record, Records

SEED_NODE, GIVEN_NODE, NEIGHBOR, PAIR_ENTRY, SEED_ENTRY, TIMED_ENTRY = range(6)
"""What a level runs through.

Node first: the rows of the seed table, another column of the same row, a bound node's neighbours, and at
last the entries between two bound nodes. Through time: one edge's entries, and a node's entries in a window.
"""

EMIT, EMIT_BEST, EMIT_ANY, COUNT, COUNT_ANY = range(5)
"""The sink: every choice of entries, each mapping's best or first, or only the number of either."""


class Settings(Record):
    mode: int
    """How scores combine."""
    sink: int
    ranks: bool
    """Take the most promising neighbours first, since the bar will rise."""
    distinct: bool
    """Pattern nodes take different network nodes."""
    nodes: int
    first_entry: int
    """The level at which all nodes are bound and entries begin, or -1 in a walk through time."""
    seeds: Address
    """Int32: rows of `seed_width` nodes, or entries."""
    seed_width: int = 1
    seed_bounds: Address = 0
    """Falling bounds on each seed's matches."""
    tallied: bool = False
    """The last level is not walked: `Lane.tally` records how many nodes it could take."""
    weighted: bool = False
    """The tallied matches are added to the count, each as the product of its nodes' weights."""
    constrained: bool = False
    """Some entries' times bound those of others."""
    spanned: bool = False
    """They also bound them from above, so that the best entries are seldom in time with each other."""
    ways_back: int = 0
    """So many arcs at the end of the table lead back from where a ring closes: see marks.py."""
    ties: bool = False
    span: float = np.inf
    tolerance: float = 0.0


class Level(Record):
    kind: int
    node: int = -1
    """The pattern node that it binds, if any."""
    edge: int = -1
    """The pattern edge that it binds, if any."""
    near: int = -1
    far: int = -1
    """The edge's ends. An entry's lists are read at `near`."""
    column: int = 0
    """The node's place in a row of seeds."""
    bound_nodes: int = 0
    bound_edges: int = 0
    """What earlier levels have bound."""
    joined: int = 0
    """The edges whose ends are both bound once this level is."""
    first_arc: int = 0
    stop_arc: int = 0
    """The arcs that end at the node, or the ways to read the edge."""
    first_check: int = 0
    stop_check: int = 0
    scratch: int = 0
    """Where its part of the lane's `picks` and `promise` begins."""
    marked: bool = False
    """Its node must be one from which the ring can close."""
    follows: bool = False
    """Its entry cannot be earlier than that of the level before."""
    tail: float = 0.0
    """In a walk through time, a bound on all later levels."""


class Role(Record):
    """One pattern node."""

    first: int
    stop: int
    """The range of network nodes that holds its types."""
    value: Address = 0
    """Each network node's own score, or -inf if it does not fit. Without it, all in the range fit."""
    beyond: Address = 0
    """The same, with a bound on all that the plan reaches through it."""
    weight: Address = 0
    """For a count: how many matches each network node stands for."""
    above: int = 0
    below: int = 0
    """The pattern nodes that must take lower and higher numbers, so that mirror images are met once."""


class PlanArc(Record):
    """A pattern edge as the plan meets it: from the node bound first."""

    edge: int
    near: int
    offsets: Address
    """Int64: where each near node's list begins."""
    neighbors: Address
    """Int32. They ascend within a list, unless it is a list in time."""
    targets: Address
    """Int32: the pair, or in a list in time the entry."""
    values: Address
    """The pair's best score, or in a list in time the entry's time."""
    reach: Address = 0
    """For each near node, a bound on this edge and all beyond it."""


class PlanStrand(Record):
    """One pattern edge's entries."""

    score: Address
    """Of each entry, or -inf if it does not fit."""
    onward: Address = 0
    """For each entry, a bound on all later levels. Without it, the level's `tail` serves."""
    time: Address = 0
    end: Address = 0
    untimed: bool = False
    """Some entries that fit have no time, and are held to no order or span."""
    edges: Address = 0
    """Each entry's network edge, for seeds."""
    source: Address = 0
    target: Address = 0
    directed: Address = 0
    """Of each network edge."""
    either_way: bool = False
    pair_starts: Address = 0
    pair_entries: Address = 0
    pair_times: Address = 0
    """Each pair's entries in time order, with the untimed last."""
    rivals: int = 0
    """The other pattern edges between the same nodes."""
    above: int = 0
    below: int = 0
    """The twins that must take lower and higher entries."""
    cap: float = np.inf
    """Matches with an entry that scores more have been dealt with."""


class Plan(NamedTuple):
    settings: Records
    levels: Records
    roles: Records
    arcs: Records
    strands: Records
    gaps: Records
    tests: Records
    checks: NDArray[np.int64]


class Cursor(Record):
    """Where a lane stands, so that it can pause and go on."""

    seed: int
    """The next seed."""
    stop: int
    stride: int = 1
    part: int = 0
    parts: int = 1
    """Lanes that share their seeds divide the first list of neighbours."""
    depth: int = 0
    current: int = 0
    """The seed being grown."""
    flipped: bool = False
    """The next seed entry is to be laid the other way round."""
    marked: bool = False
    stamp: int = 0
    """Whether the marks are made for this seed, and the number that they have."""
    found: int = 0
    count: int = 0
    rough_count: float = 0.0
    """A weighted count wraps round at 2^64, and this tells how often."""
    work: int = 0
    pruned: int = 0
    has_best: bool = False
    hopeful: bool = False
    """Only a choice that reaches the mapping's bound is being looked for."""
    best: float = 0.0
    """What another choice of entries for this mapping must beat."""


class Frame(Record):
    """A level's state in one lane."""

    next: int = 0
    stop: int = 0
    arc: int = 0
    grown: int = 0
    partial: float = 0.0
    """The score so far, once the level is bound."""
    rest: float = 0.0
    """A bound on all but this level's own promise."""
    earliest: float = 0.0
    latest: float = 0.0
    latest_end: float = 0.0


class Choice(Record):
    """A pattern edge's state in one lane."""

    first: int = 0
    stop: int = 0
    """The entries of its pair."""
    start: int = 0
    """None before this one can be in time with the other pairs."""
    time: float = 0.0
    end: float = 0.0


class Lane(NamedTuple):
    cursor: Records
    frames: Records
    choices: Records
    taken: NDArray[np.int32]
    picks: NDArray[np.int32]
    gains: NDArray[np.float64]
    promise: NDArray[np.float64]
    """Each level's candidates, what they add to the score, and bounds on them with all beyond."""
    marks: NDArray[np.int32]
    tally: NDArray[np.int64]
    """The number of partial matches that leave the last level so many nodes."""
    found: NDArray[np.int32]
    """Whole matches: `taken`, and then the seed."""
    scores: NDArray[np.float64]
