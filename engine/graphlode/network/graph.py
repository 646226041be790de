"""The network's data: flat, read-only arrays that every search shares."""

from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import cached_property, lru_cache, partial

import numpy as np
import polars as pl
from numpy.typing import NDArray

from graphlode.network.tables import Report

NO_LABEL = -1


@dataclass(frozen=True, eq=False)
class Graph:
    """Nodes and edges are numbered from 0.

    Nodes are grouped by type. Edges are grouped by the unordered pair of their ends' types and, within
    a group, run from heaviest to lightest: each group is one of the paper's sorted edge lists.
    """

    ids: pl.Series
    names: pl.Series
    type_names: tuple[str, ...]
    type_starts: NDArray[np.int64]
    """Type t holds the nodes from `type_starts[t]` up to `type_starts[t + 1]`."""
    node_attributes: pl.DataFrame

    source: NDArray[np.int32]
    target: NDArray[np.int32]
    weight: NDArray[np.float64]
    directed: NDArray[np.bool_]
    label: NDArray[np.int32]
    """A position in `label_names`, or NO_LABEL."""
    label_names: tuple[str, ...]
    edge_attributes: pl.DataFrame
    list_types: NDArray[np.int32]
    """The (lower, higher) type of each edge list, in ascending order."""
    list_starts: NDArray[np.int64]

    direction_declared: bool
    weighted: bool
    """The data had weights of its own."""
    edge_rows: int
    self_loops: int
    """Like `edge_rows`, counted before merging."""
    report: Report

    def __post_init__(self) -> None:
        for member in fields(self):
            value = getattr(self, member.name)
            if isinstance(value, np.ndarray):
                value.flags.writeable = False

    @property
    def node_count(self) -> int:
        return len(self.ids)

    @property
    def edge_count(self) -> int:
        return len(self.source)

    @cached_property
    def node_type(self) -> NDArray[np.int32]:
        types = np.repeat(np.arange(len(self.type_names), dtype=np.int32), np.diff(self.type_starts))
        types.flags.writeable = False
        return types

    @cached_property
    def edge_lists(self) -> dict[tuple[int, int], tuple[int, int]]:
        """The (start, stop) edge numbers for each (lower, higher) pair of types that has edges."""
        starts = self.list_starts.tolist()
        return {
            (low, high): (starts[position], starts[position + 1])
            for position, (low, high) in enumerate(self.list_types.tolist())
        }

    def node_range(self, node_type: int) -> tuple[int, int]:
        return int(self.type_starts[node_type]), int(self.type_starts[node_type + 1])

    @cached_property
    def find_id(self) -> Callable[[str], int | None]:
        """Gives the number of the node with exactly this id. A search asks for each pin several times."""
        hashes = self.ids.hash().to_numpy().astype(np.uint32)  # Far quicker to scan than the ids.
        return lru_cache(256)(partial(_find_id, self.ids, hashes))


def _find_id(ids: pl.Series, hashes: NDArray[np.uint32], node_id: str) -> int | None:
    wanted = pl.Series([node_id], dtype=pl.String).hash()[0] & 0xFFFFFFFF
    return next(
        (number for number in np.flatnonzero(hashes == wanted).tolist() if ids[number] == node_id), None
    )
