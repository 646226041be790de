"""Removing repeats from more rows than fit in memory."""

import tempfile
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path

import polars as pl

ROWS_IN_MEMORY = 2_000_000
_PARTS = 64
_DEEPEST = 3


def distinct(frame: pl.DataFrame) -> pl.DataFrame:
    """Each row once. Two columns of node numbers, the commonest case, are packed into one for speed."""
    if frame.dtypes != [pl.Int64] * 2 or not all(
        column.is_between(0, 2**31, closed="left").fill_null(False).all() for column in frame
    ):
        return frame.unique()
    first, second = frame
    both = (first * 2**31 + second).unique()
    return pl.DataFrame({first.name: both // 2**31, second.name: both % 2**31})


class OnceEach:
    """Takes frames, and gives each row once. Use it in a `with` block, which deletes what was spilled.

    Rows are the same if they agree in the columns `same`. Of those, the lowest in the other columns, in
    their order, is kept, or the highest in those that are `descending`.
    Rows that agree in `together` come out in one frame.
    """

    def __init__(
        self,
        same: Sequence[str],
        together: Sequence[str] = (),
        descending: Collection[str] = (),
        depth: int = 0,
    ) -> None:
        self._same, self._together, self._depth = list(same), list(together or same), depth
        self._descending = descending
        self._held: list[pl.DataFrame] = []
        self._held_rows = 0
        self._folder: tempfile.TemporaryDirectory[str] | None = None
        self._files: dict[int, list[Path]] = {}

    def __enter__(self) -> "OnceEach":
        return self

    def __exit__(self, *_: object) -> None:
        if self._folder is not None:
            self._folder.cleanup()

    def add(self, frame: pl.DataFrame) -> None:
        self._held.append(frame)
        self._held_rows += len(frame)
        if self._held_rows > ROWS_IN_MEMORY and self._depth < _DEEPEST:
            # Once repeats have proved too few to make room, they are left for the parts to drop.
            kept = self._take_held() if self._folder else self._once(self._take_held())
            if 2 * len(kept) > ROWS_IN_MEMORY:
                self._spill(kept)
            else:
                self._held, self._held_rows = [kept], len(kept)

    def frames(self) -> Iterator[pl.DataFrame]:
        if self._folder is None:
            yield from [self._once(self._take_held())] if self._held else []
            return
        if self._held:
            self._spill(self._take_held())
        for _, paths in sorted(self._files.items()):
            with OnceEach(self._same, self._together, self._descending, self._depth + 1) as part:
                for path in paths:
                    part.add(pl.read_ipc(path.read_bytes()))
                    path.unlink()
                yield from part.frames()

    def _take_held(self) -> pl.DataFrame:
        frame = pl.concat(self._held, how="vertical_relaxed")
        self._held, self._held_rows = [], 0
        return frame

    def _once(self, frame: pl.DataFrame) -> pl.DataFrame:
        ranks = [
            name for name, dtype in frame.schema.items() if name not in self._same and not dtype.is_nested()
        ]
        if not ranks:
            return distinct(frame) if frame.width == len(self._same) else frame.unique(self._same)
        descending = [name in self._descending for name in ranks]
        return frame.sort(ranks, descending=descending, nulls_last=True).unique(self._same, keep="first")

    def _spill(self, frame: pl.DataFrame) -> None:
        self._folder = self._folder or tempfile.TemporaryDirectory(prefix="graphlode-")
        parts = frame.select(self._together).hash_rows(self._depth) % _PARTS
        by_part = frame.with_columns(parts.alias("#part")).partition_by(
            "#part", include_key=False, as_dict=True
        )
        for (number,), part in by_part.items():
            paths = self._files.setdefault(number, [])
            paths.append(Path(self._folder.name, f"{number}-{len(paths)}.arrow"))
            part.write_ipc(paths[-1], compression="lz4")
