"""What the answers of every mode share: being a sequence, a data frame and JSON."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from datetime import date, datetime, timedelta
from typing import TYPE_CHECKING, Any, Generic, TypeVar, overload

import polars as pl

from graphlode.dicts import Notes
from graphlode.errors import GraphlodeError
from graphlode.notebook.markup import answer_html

if TYPE_CHECKING:
    import pandas as pd

Item = TypeVar("Item")


class Listing(Generic[Item]):
    """An answer that has a length, can be indexed and iterated, and becomes a data frame."""

    def _items(self) -> Sequence[Item]:
        raise NotImplementedError

    def to_polars(self) -> pl.DataFrame:
        raise NotImplementedError

    def _repr_html_(self) -> str:
        return answer_html(repr(self), self.to_polars())

    def __len__(self) -> int:
        return len(self._items())

    def __bool__(self) -> bool:
        """Programs test `if result:` to tell an answer, even an empty one, from None."""
        return True

    def __iter__(self) -> Iterator[Item]:
        return iter(self._items())

    @overload
    def __getitem__(self, index: int) -> Item: ...

    @overload
    def __getitem__(self, index: slice) -> Sequence[Item]: ...

    def __getitem__(self, index: int | slice) -> Item | Sequence[Item]:
        return self._items()[index]

    def to_pandas(self) -> pd.DataFrame:
        """The table of `to_polars`, for pandas.

        Returns
        -------
        pandas.DataFrame

        Raises
        ------
        GraphlodeError
            If pandas is not installed.

        Examples
        --------
        >>> import graphlode
        >>> graphlode.load("paper-example").match("(a:A)--(b:B)", k=2).to_pandas()["score"].tolist()
        [0.7, 0.6]
        """
        try:
            import pandas as pd
        except ImportError:
            raise GraphlodeError("to_pandas needs pandas. Install it, or use to_polars.") from None
        # Polars' own conversion would need pyarrow too.
        return pd.DataFrame(self.to_polars().to_dict(as_series=False))


def notes(events_column: str | None, warnings: list[str]) -> Notes:
    said = Notes() if events_column is None else Notes(events_column=events_column)
    return said | {"warnings": warnings} if warnings else said


def json_value(value: Any) -> Any:
    """A value as JSON can hold it: times in ISO 8601 with their zone, and durations in seconds."""
    match value:
        case float():
            return value if math.isfinite(value) else None
        case datetime():
            return value.replace(tzinfo=None).isoformat() + "Z"
        case date():
            return value.isoformat()
        case timedelta():
            return value.total_seconds()
        case dict():
            return {name: json_value(item) for name, item in value.items()}
        case list() | tuple():
            return list(map(json_value, value))
    return value
