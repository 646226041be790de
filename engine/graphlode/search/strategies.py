"""The paper's baseline and ablations, as switches on the one search."""

from typing import NamedTuple

from graphlode.errors import QueryError, suggest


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


STRATEGIES = {
    "rwm": Strategy(tightens=True),
    "ram": Strategy(bounds_paths=False, prunes=False, stops=False),
    "rwm0": Strategy(filters=False),
    "rwm1": Strategy(bounds_paths=False),
    "rwm2": Strategy(bounds_paths=False, prunes=False),
    "rwm3": Strategy(bounds_paths=False, stops=False),
    "rwm4": Strategy(),
}


def strategy_named(name: str) -> Strategy:
    if not isinstance(name, str) or name not in STRATEGIES:
        raise QueryError(f"strategy: unknown name {name!r}. {suggest(str(name), STRATEGIES)}")
    return STRATEGIES[name]
