"""The approaches to a problem, when a search changes course, and the paper's switches on it."""

from enum import Enum
from typing import NamedTuple

from graphlode.errors import QueryError, suggest


class Approach(Enum):
    BY_WEIGHT = "by weight"
    """From the heaviest edges, through each node's heaviest neighbours. It can only rank, and only totals."""
    NODES_FIRST = "nodes first"
    """Bind the nodes, and then choose among the entries between them. It serves every problem."""
    THROUGH_TIME = "through time"
    """From single rows, through the windows of time in each bound node's list."""
    ORDERED_RING = "round the ring"
    """The same once round a ring that has no span to narrow it, with bounds on what can follow each row."""


class Pace(NamedTuple):
    """When a search does what, in kernel steps of some 20 to 80 ns.

    Tests change it, to take small networks down every path.
    """

    # The plan by weight.
    slice: int = 250_000
    """What a lane does between looks at the deadline."""
    smallest_batch: int = 4_000
    worth_sharing: int = 50_000
    """The least work of a batch that is dealt to several lanes."""
    patience: int = 200_000
    """Past this a search counts as long."""
    steps_per_tightened_row: float = 6
    steps_per_sifted_row: float = 1 / 16
    cycle_steps_per_step: float = 8
    wager_margin: float = 1.0
    """A guess at the K-th score leaves room for so many times K matches."""
    edges_worth_triangles: int = 100_000
    """The triangle index is used on networks of this size, if at most `most_in_triangles` of it is left."""
    most_in_triangles: float = 0.3
    lookahead_after: float = 150_000
    """From here on the lookahead kernel is tried, if the last seeds have cost over `hard_seed` each."""
    hard_seed: float = 50

    # The walk.
    first_slice: int = 4_000
    longest_slice: int = 400_000
    """The steps between looks at the bar and the deadline."""
    most_found: int = 16_384
    """The matches that a lane hands over at once."""
    first_batch: int = 256
    sorted_at_once: int = 500_000
    """Of more entries than this, only the best part is sorted until the rest is needed."""
    densest: float = 4.0
    """With more rows than this between two nodes in one window, choices of rows would explode."""
    patience_in_time: int = 5_000_000
    """For each 100,000 rows, the steps after which a walk through time gives way to binding nodes first."""
    steps_per_sum: int = 100_000
    """What it costs to set up one term of a count by sums."""


class Strategy(NamedTuple):
    filters: bool = True
    """Candidate filtering by the topology index."""
    bounds_paths: bool = True
    """Bounds from the maximum metapath weight index."""
    prunes: bool = True
    """Dropping partial matches that cannot beat the K-th."""
    stops: bool = True
    """The global stop."""
    tightens: bool = False
    """Passes over whole relations when a search runs long. Not in the paper."""
    pace: Pace = Pace()


STRATEGIES = {
    "rwm": Strategy(tightens=True),
    "ram": Strategy(bounds_paths=False, prunes=False, stops=False),
    "rwm0": Strategy(filters=False),
    "rwm1": Strategy(bounds_paths=False),
    "rwm2": Strategy(bounds_paths=False, prunes=False),
    "rwm3": Strategy(bounds_paths=False, stops=False),
    "rwm4": Strategy(),
}


# Small networks never run long. This takes them down the paths of a long search, to compile and test those.
HASTY = Strategy(
    tightens=True,
    pace=Pace(
        slice=7,
        smallest_batch=3,
        worth_sharing=2,
        patience=10,
        steps_per_tightened_row=0,
        steps_per_sifted_row=0,
        cycle_steps_per_step=1000,
        edges_worth_triangles=1,
        most_in_triangles=1,
        lookahead_after=10,
        hard_seed=0,
    ),
)


def strategy_named(name: str | Strategy) -> Strategy:
    if isinstance(name, Strategy):
        return name
    if not isinstance(name, str) or name not in STRATEGIES:
        raise QueryError(f"strategy: unknown name {name!r}. {suggest(str(name), STRATEGIES)}")
    return STRATEGIES[name]
