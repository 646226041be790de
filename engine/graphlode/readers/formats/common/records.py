"""Collecting the nodes and edges of formats that list them one at a time."""

import datetime
from collections.abc import Iterable, Mapping, Sequence
from numbers import Integral, Real
from typing import Any

import polars as pl

from graphlode.errors import DataError
from graphlode.network.tables import Report
from graphlode.readers import limits
from graphlode.readers.sheet import Kind, Sheet
from graphlode.readers.tables.conversions import value_text
from graphlode.readers.tables.layout import column_names

Record = Mapping[Any, Any]
"""The values of one node, edge or row. In a NetworkX graph, their names need not be text."""


class Elements:
    """The nodes or the edges of a file."""

    def __init__(self, name: str, role: str, unit: str, report: Report) -> None:
        self.kinds: dict[str, Kind] = {}
        self.fixed: dict[str, str] = {}
        self.rows: list[tuple[Any, ...]] = []
        self.attributes: list[Record] = []
        self.positions: list[int] = []
        self._name, self._role, self._unit, self._report = name, role, unit, report

    def add(self, position: int, row: tuple[Any, ...], attributes: Record) -> None:
        self.positions.append(position)
        self.rows.append(row)
        self.attributes.append(attributes)

    def sheet(self, meanings: Mapping[str, str], *, typed: bool) -> Sheet:
        own = [
            pl.Series(name, [row[at] for row in self.rows], pl.Boolean)
            if meaning == "directed"
            else _text_column(name, [value_text(row[at]) or None for row in self.rows])
            for at, (meaning, name) in enumerate(meanings.items())
        ]
        columns = typed_columns(self.attributes, self._name, taken=meanings.values())
        kinds: dict[str, Kind] = {column.name: "text" for column in columns} if typed else {}
        return Sheet(
            self._name,
            pl.DataFrame(own + columns),
            pl.Series(self.positions, dtype=pl.UInt32),
            unit=self._unit or self._role.removesuffix("s"),
            role=self._role,
            fixed={**self.fixed, **meanings},
            kinds=kinds | self.kinds,
            guessed={"decimal": "."},
            report=self._report,
        )


class GraphRecords:
    """`unit` is what positions count: lines, or with "" the nodes and edges themselves."""

    def __init__(self, name: str, unit: str = "line") -> None:
        self.name = name
        self.report = Report()
        self.nodes = Elements(name, "nodes", unit, self.report)
        self.edges = Elements(name, "edges", unit, Report())

    def of(self, tag: str) -> Elements:
        """The nodes for "node", and the edges for "edge"."""
        return self.nodes if tag == "node" else self.edges

    def error(self, line: int, message: str) -> DataError:
        return DataError(f"{self.name}, line {line}: {message}")

    def add_node(self, position: int, node_id: Any, attributes: Record) -> None:
        self.nodes.add(position, (node_id,), attributes)

    def add_edge(
        self, position: int, source: Any, target: Any, directed: bool | None, attributes: Record
    ) -> None:
        """`directed` is None where the file does not say."""
        self.edges.add(position, (source, target, directed), attributes)

    def add_element(
        self, line: int, tag: str, in_tag: Mapping[str, str], directed: bool | None, attributes: Record
    ) -> None:
        """A <node> or an <edge> of XML. The caller may add to `attributes` until the element ends."""
        try:
            if tag == "node":
                self.add_node(line, in_tag["id"], attributes)
            else:
                self.add_edge(line, in_tag["source"], in_tag["target"], directed, attributes)
        except KeyError as error:
            raise self.error(line, f"the <{tag}> has no {error.args[0]}.") from None

    def use_as_ids(self, attribute: str) -> bool:
        """Where ids only number the nodes, let a name that every node has to itself take their place."""
        names = [value_text(attributes.get(attribute)) for attributes in self.nodes.attributes]
        new_ids = dict(zip((value_text(row[0]) for row in self.nodes.rows), names, strict=True))
        ends = {value_text(end) for row in self.edges.rows for end in row[:2]}
        if all(names) and len(set(names)) == len(new_ids) == len(names) and ends <= new_ids.keys():
            self.nodes.rows = [(name,) for name in names]
            self.edges.rows = [
                (new_ids[value_text(source)], new_ids[value_text(target)], directed)
                for source, target, directed in self.edges.rows
            ]
            self.report.notes.append(f"{self.name}: each node's {attribute} is its id.")
            return True
        return False

    def sheets(self, *, typed: bool) -> list[Sheet]:
        """`typed`: the format has numbers of its own, so what it gives as text is text."""
        if not self.nodes.rows and not self.edges.rows:
            raise DataError(f"{self.name} holds no nodes and no edges.")
        edges = self.edges.sheet(
            {"source": "(source)", "target": "(target)", "directed": "(directed)"}, typed=typed
        )
        if not self.nodes.rows:
            edges.report = self.report
            return [edges]
        return [edges, self.nodes.sheet({"node_id": "(id)"}, typed=typed)]


def typed_columns(records: Sequence[Record], name: str, *, taken: Iterable[str]) -> list[pl.Series]:
    keys = list(dict.fromkeys(key for record in records for key in record))
    limits.check_columns(len(keys), name)
    if len(keys) * len(records) > limits.SHEET_CELLS:
        raise DataError(
            f"{name} has {len(keys):,} attributes on {len(records):,} elements, "
            f"and the limit is {limits.SHEET_CELLS:,} cells."
        )
    header = [*taken, *(_encodable(str(key)) for key in keys)]
    names = column_names(header, len(header))[len(header) - len(keys) :]
    return [
        typed_column(column, [record.get(key) for record in records])
        for key, column in zip(keys, names, strict=True)
    ]


def typed_column(name: str, values: Sequence[Any]) -> pl.Series:
    """Python values as the narrowest column that holds them all."""
    kinds = set(map(type, values)) - {type(None)}
    if len(kinds) > 1:  # NaN and "" stand for a missing value among values of another kind.
        values = [
            None if isinstance(value, float | str) and value != value or _is_empty(value) else value
            for value in values
        ]
        kinds = set(map(type, values)) - {type(None)}

    def every(*allowed: type) -> bool:
        return bool(kinds) and all(issubclass(kind, allowed) for kind in kinds)

    def converted(convert: Any) -> list[Any]:
        return [None if value is None else convert(value) for value in values]

    if kinds and all(kind.__name__ in ("bool", "bool_") for kind in kinds):
        return pl.Series(name, converted(bool), pl.Boolean)
    if every(Integral):
        if all(value is None or abs(int(value)) < 2**63 for value in values):
            return pl.Series(name, converted(int), pl.Int64)
    elif every(Real) and all(not isinstance(value, int) or abs(value) < 2**1000 for value in values):
        return pl.Series(name, converted(float), pl.Float64)
    if every(datetime.datetime):
        return pl.Series(name, converted(_in_utc), pl.Datetime("us"))
    if kinds == {datetime.date}:
        return pl.Series(name, values, pl.Date)
    if any(issubclass(kind, list | tuple | set | frozenset) for kind in kinds):
        return pl.Series(name, converted(_texts), pl.List(pl.String))
    return _text_column(name, [value_text(value) or None for value in values])


def _is_empty(value: Any) -> bool:
    return isinstance(value, str) and not value


def _in_utc(moment: datetime.datetime) -> datetime.datetime:
    return moment.astimezone(datetime.UTC).replace(tzinfo=None) if moment.tzinfo else moment


def _texts(value: Any) -> list[str]:
    if isinstance(value, set | frozenset):
        value = sorted(value, key=str)
    items = value if isinstance(value, list | tuple) else [value]
    return [_encodable(text) for text in map(value_text, items) if text is not None]


def _encodable(text: str) -> str:
    """JSON and escapes can spell half a surrogate pair, which UTF-8 cannot hold."""
    return text.encode(errors="backslashreplace").decode()


def _text_column(name: str, texts: Sequence[str | None]) -> pl.Series:
    return pl.Series(
        name, [text if not text or text.isascii() else _encodable(text) for text in texts], pl.String
    )
