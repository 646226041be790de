"""The best matches so far, over all the shapes of a query."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray

from graphlode.network.graph import Graph
from graphlode.pattern.model import SortKey
from graphlode.query.shapes import Shape
from graphlode.search.blocks import Block
from graphlode.search.keys import Keys, firsts

_CUT = -1


class _Entries(NamedTuple):
    shape: NDArray[np.int64]
    """A position among the shapes, or _CUT for the mark behind which nothing is known."""
    score: NDArray[np.float64]
    mapping: Keys
    match: Keys
    taken: NDArray[np.int32]

    def followed_by(self, other: "_Entries") -> "_Entries":
        return _Entries._make(np.concatenate([self[at], other[at]]) for at in range(len(self)))

    def take(self, places: NDArray[np.integer]) -> "_Entries":
        return _Entries(*(column[places] for column in self))


class Standing(NamedTuple):
    """Matches in order. Match i is the next row of `blocks[block_of[i]]`."""

    blocks: list[Block]
    block_of: list[int]

    def one_by_one(self) -> list[Block]:
        rows = [iter(block.taken[:, None]) for block in self.blocks]
        return [replace(self.blocks[number], taken=next(rows[number])) for number in self.block_of]

    @staticmethod
    def of(matches: list[Block]) -> "Standing":
        """From blocks of one match each."""
        by_lengths: dict[tuple[int, ...], list[Block]] = {}
        for match in matches:
            by_lengths.setdefault(match.shape.lengths, []).append(match)
        blocks = [
            replace(same[0], taken=np.concatenate([one.taken for one in same]))
            for same in by_lengths.values()
        ]
        return Standing(blocks, [list(by_lengths).index(match.shape.lengths) for match in matches])


class Leaders:
    """A mapping stands once with its best choice, and a match is shown by its best mapping.

    A better choice can move a mapping to a match that is already listed. The list then falls short, and
    `is_sure` says that the search must be made again for more.
    """

    def __init__(self, graph: Graph, wanted: int, order: tuple[SortKey, ...]) -> None:
        self._graph, self.wanted, self._order = graph, wanted, order
        self._shapes: list[Shape] = []
        keys = np.empty(0, np.uint64)
        self._entries = _Entries(np.empty(0, np.int64), np.empty(0), keys, keys, np.empty((0, 0), np.int32))
        self._keys = pl.DataFrame()

    @property
    def is_cut(self) -> bool:
        return len(self._entries.shape) > 0 and self._entries.shape[-1] == _CUT

    @property
    def scores(self) -> NDArray[np.float64]:
        return self._entries.score

    @property
    def score_to_beat(self) -> float:
        return float(self._entries.score[-1]) if self.is_cut else -np.inf

    @property
    def key_to_beat(self) -> pl.Series | None:
        """The first ORDER BY value of the last match that counts."""
        return self._keys.to_series()[-1:] if self.is_cut and self._keys.to_series()[-1] is not None else None

    def is_sure(self, k: int) -> bool:
        return not self.is_cut or len(np.unique(self._entries.match[:-1])) >= k

    def add(self, block: Block, scores: NDArray[np.float64], settled: bool) -> None:
        """`scores` are as the search maximises them. `settled` promises that no mapping will come again."""
        keys = pl.DataFrame({str(at): block.evaluate(key.expression) for at, key in enumerate(self._order)})
        if not self._order:
            hopeful = scores > self.score_to_beat
            if np.count_nonzero(hopeful) > 4 * self.wanted and settled:
                hopeful &= scores >= _kth_distinct(scores, block.key, self.wanted)
        elif (last := self.key_to_beat) is not None and not last.dtype.is_nested():
            first = keys.to_series()
            hopeful = (
                (first >= last if self._order[0].descending else first <= last).fill_null(False).to_numpy()
            )
            keys = keys.filter(hopeful)
        else:
            hopeful = np.ones(len(block), np.bool_)
        if not hopeful.any():
            return
        block = block.filter(hopeful)
        if block.shape not in self._shapes:
            self._shapes.append(block.shape)
        old, width = self._entries, max(self._entries.taken.shape[1], block.taken.shape[1])
        mapping = block.key if settled or block.shape.query.ranking.all_edges else block.mapping_key
        shape = np.full(len(block), self._shapes.index(block.shape))
        new = _Entries(shape, scores[hopeful], mapping, block.key, _widened(block.taken, width))
        both = old._replace(taken=_widened(old.taken, width)).followed_by(new)
        self._keep(both, pl.concat([self._keys, keys], how="vertical_relaxed") if self._keys.width else keys)

    def _keep(self, entries: _Entries, keys: pl.DataFrame) -> None:
        order = self._sorted(entries, keys)
        order = order[firsts(entries.mapping[order])]
        cuts = np.flatnonzero(entries.shape[order] == _CUT)
        known = order[: cuts[0]] if len(cuts) else order
        distinct = firsts(entries.match[known])
        if is_full := len(distinct) >= self.wanted:
            last = distinct[self.wanted - 1]
            order = np.append(known[: last + 1], known[last])
        else:
            order = order[: len(known) + 1]
        entries = entries.take(order)
        if is_full:
            entries.shape[-1], entries.mapping[-1] = _CUT, 0
        self._entries, self._keys = entries, keys[order] if self._order else keys

    def _sorted(self, entries: _Entries, keys: pl.DataFrame) -> NDArray[np.integer]:
        """Of equals the earlier stays ahead, so that a tie with the last does not get in."""
        if not self._order:
            return np.argsort(-entries.score, kind="stable")
        frame, descending = keys.with_columns(score=entries.score), [key.descending for key in self._order]
        order = pl.arg_sort_by(
            frame.columns, descending=[*descending, True], nulls_last=True, maintain_order=True
        )
        return frame.select(order).to_series().to_numpy()

    def standing(self, k: int | None = None) -> Standing:
        entries = self._entries
        entries = entries.take(np.flatnonzero(entries.shape != _CUT))
        entries = entries.take(firsts(entries.match)[:k])
        numbers, block_of = np.unique(entries.shape, return_inverse=True)
        blocks = []
        for number in numbers.tolist():
            pattern = self._shapes[number].query.pattern
            taken = entries.taken[entries.shape == number, : len(pattern.nodes) + len(pattern.edges)]
            blocks.append(Block(self._graph, self._shapes[number], taken))
        return Standing(blocks, block_of.tolist())


def _kth_distinct(scores: NDArray[np.float64], keys: Keys, wanted: int) -> float:
    """A score that so many different matches reach, found without sorting them all. Or -inf."""
    best = np.argpartition(-scores, 4 * wanted)[: 4 * wanted]
    return float(scores[best].min()) if len(np.unique(keys[best])) >= wanted else -np.inf


def _widened(taken: NDArray[np.int32], width: int) -> NDArray[np.int32]:
    return taken if taken.shape[1] == width else np.pad(taken, ((0, 0), (0, width - taken.shape[1])))
