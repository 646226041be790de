"""Where a search's matches go, whatever its plan: into a list of the best, or into a count.

A stream needs no sink of its own: it is an iterator of blocks.
"""

from collections.abc import Callable, Collection, Iterable
from typing import NamedTuple, Protocol

import numpy as np
import polars as pl
from numpy.typing import NDArray

from graphlode.search.blocks import Block
from graphlode.search.spilling import OnceEach


class Take(Protocol):
    def __call__(self, block: Block, scores: NDArray[np.float64], *, settled: bool) -> None:
        """`scores` are as the search maximises them. `settled` promises that no mapping will come again."""


class Best(NamedTuple):
    """The sink for the top K."""

    wanted: int
    bar: Callable[[], float]
    """What a match must beat, which rises as matches are taken."""
    take: Take


def count_distinct(blocks: Iterable[Block]) -> int:
    """The number of different matches. Their keys go to disk if they are many."""
    with OnceEach(["match"]) as once:
        for block in blocks:
            once.add(pl.DataFrame({"match": np.unique(block.key)}))
        return sum(map(len, once.frames()))


def first_disjoint(matches: Iterable[Collection[int]], limit: int) -> list[int]:
    """Going down a ranked list, the place of each match that shares no node with those picked before it."""
    used: set[int] = set()
    picked: list[int] = []
    for position, nodes in enumerate(matches):
        if len(picked) < limit and used.isdisjoint(nodes):
            picked.append(position)
            used.update(nodes)
    return picked
