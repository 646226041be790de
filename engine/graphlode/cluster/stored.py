"""A stored network as workers see it: each maps the same files, and takes a share of the seeds."""

import pickle
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from graphlode.api import Network
from graphlode.bundled import load_bundled
from graphlode.cluster.folders import write_whole
from graphlode.control import Control, Deadline
from graphlode.errors import DataError
from graphlode.imported import Library
from graphlode.index.indexes import Indexes
from graphlode.modes.count.chance import sample_count
from graphlode.modes.count.groups import Grouped, group_matches
from graphlode.modes.match.stream import Mappings, count_with
from graphlode.modes.match.top import TopSearch
from graphlode.network.clock import Moment
from graphlode.network.graph import Graph
from graphlode.network.memo import Memo
from graphlode.query.model import Query
from graphlode.query.shapes import Shape
from graphlode.search.blocks import Block
from graphlode.search.effort import Effort
from graphlode.search.sinks import count_distinct
from graphlode.search.work import Work

Share = tuple[int, int]
Numbers = tuple[Shape, NDArray[np.int32]]
"""A block without its graph."""

_open = Memo(2)


def fingerprint(graph: Graph) -> tuple[int, ...]:
    """Matches travel as numbers, which mean nothing in a network that has since been replaced."""
    step = max(1, graph.edge_count // 10_000)
    samples = (np.ascontiguousarray(column[::step]) for column in (graph.source, graph.target, graph.weight))
    return graph.node_count, graph.edge_count, len(graph.rows), *(zlib.crc32(one.data) for one in samples)


@dataclass(frozen=True)
class Place:
    """Where a worker finds the network, and the range of time to cut it to."""

    library: Path | None
    """None for a bundled network."""
    name: str
    fingerprint: tuple[int, ...]
    since: Moment | None = None
    until: Moment | None = None

    def indexes(self) -> Indexes:
        return _open.get((self.library, self.name, self.fingerprint), self._load)._within(
            self.since, self.until
        )

    def _load(self) -> Network:
        network = load_bundled(self.name) if self.library is None else Library(self.library).open(self.name)
        if fingerprint(network._graph) != self.fingerprint:
            raise DataError(f"--cluster: {self.name!r} has been replaced since it was opened. Open it again.")
        return network


def search_share(
    place: Place, query: Query, floor: float | None, share: Share, control: Control
) -> tuple[list[Numbers], bool, Work]:
    effort = Effort(place.indexes(), Deadline(None, control), threads=1, share=share)
    blocks = TopSearch(effort, query, floor).run().blocks
    return [(block.shape, block.taken) for block in blocks], effort.complete, effort.work


def count_share(place: Place, query: Query, share: Share, control: Control) -> tuple[int, bool]:
    effort = Effort(place.indexes(), Deadline(None, control), threads=1, share=share)
    return count_with(effort, query), effort.complete


def list_share(
    folder: Path, is_grouped: bool, place: Place, query: Query, share: Share, control: Control
) -> tuple[int, bool]:
    """For matches that two shares may both find, or that must be grouped: they go to the shared folder."""
    mappings = Mappings(Effort(place.indexes(), Deadline(None, control), share=share), query, is_grouped)

    def write(draft: Path) -> None:
        with draft.open("wb") as stream:
            for block in mappings:
                pickle.dump((block.shape, block.taken), stream)

    folder.mkdir(exist_ok=True)
    write_whole(folder / f"{share[0]}.blocks", write)
    return 0, mappings.complete


def merge_shares(folder: Path, is_grouped: bool, place: Place, query: Query, _: Control) -> Grouped | int:
    indexes = place.indexes()

    def blocks() -> Iterator[Block]:
        for path in sorted(folder.glob("*.blocks")):
            with path.open("rb") as stream:
                while stream.peek(1):
                    yield Block(indexes.graph, *pickle.load(stream))

    if not is_grouped:
        return count_distinct(blocks())
    repeats = Mappings(Effort(indexes, Deadline()), query, every_mapping=True).repeats
    return group_matches(indexes.graph, query, blocks(), repeats=repeats)


def count_random(
    place: Place, query: Query, model: str, seed: int, number: int, control: Control
) -> int | None:
    return sample_count(place.indexes().graph, query, model, seed, number, Deadline(None, control))
