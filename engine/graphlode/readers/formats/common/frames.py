"""Tables and graphs whose values have types already: data frames and NetworkX graphs."""

from typing import Any

import polars as pl

from graphlode.errors import DataError
from graphlode.plurals import counted
from graphlode.readers import limits
from graphlode.readers.formats.common.nested import flat_record
from graphlode.readers.formats.common.records import GraphRecords, typed_column, typed_columns
from graphlode.readers.sheet import Sheet, numbered
from graphlode.readers.tables.conversions import narrowed
from graphlode.readers.tables.declarations import apply_declarations
from graphlode.readers.tables.layout import column_names


def library_of(value: object) -> str | None:
    """Which library's graph or frame this is, found without importing any."""
    owners = {(kind.__module__.partition(".")[0], kind.__name__) for kind in type(value).__mro__}
    known = {("networkx", "Graph"), ("pandas", "DataFrame"), ("polars", "DataFrame"), ("polars", "LazyFrame")}
    return next((library for library, _ in owners & known), None)


def read_object(value: Any, name: str | None) -> list[Sheet]:
    library = library_of(value)
    if library == "networkx":
        return _read_networkx(value, name or "The graph")
    name = name or "The data frame"
    frame = _from_pandas(value, name) if library == "pandas" else value.lazy().collect()
    return [typed_sheet(frame, name)]


def typed_sheet(frame: pl.DataFrame, name: str) -> Sheet:
    if not frame.width:
        raise DataError(f"{name} has no columns.")
    limits.check_columns(frame.width, name)
    unnamed = frame.columns in ([f"{stem}{at}" for at in range(frame.width)] for stem in ("", "column_"))
    frame = frame.clone()
    frame.columns = column_names([] if unnamed else frame.columns, frame.width)
    frame = _flattened(frame, name).with_columns(pl.col(pl.Categorical, pl.Enum).cast(pl.String))
    blank = [column.name for column in frame if column.dtype == pl.String and (column == "").any()]
    frame = frame.with_columns(pl.col(blank).replace("", None))
    sheet = Sheet(name, frame, numbered(frame.height), unit="row", named=not unnamed)
    apply_declarations(sheet)
    sheet.kinds = {column: sheet.kinds.get(column, "text") for column in sheet.frame.columns}
    return sheet


def _flattened(frame: pl.DataFrame, name: str) -> pl.DataFrame:
    """Columns of structs as nested JSON is read, and lists of numbers as lists of ids."""
    columns: list[pl.Series] = []
    for column in frame:
        if column.dtype == pl.Struct:
            rows = [flat_record({column.name: value}) for value in column.to_list()]
            taken = {*frame.columns, *(other.name for other in columns)} - {column.name}
            columns += typed_columns(rows, name, taken=taken)
        else:
            columns.append(narrowed(column) if column.dtype == pl.List else column)
    return pl.DataFrame(columns)


def _from_pandas(frame: Any, name: str) -> pl.DataFrame:
    """Column by column, since polars' own conversion needs pyarrow."""
    limits.check_columns(frame.shape[1], name)
    square = frame.shape[0] == frame.shape[1] > 2 and list(frame.index) == list(frame.columns)
    if square and frame.shape[0] == 3:  # Three numbered columns may as well be three edges.
        square = all(str(frame.iloc[at, at]) in ("0", "0.0") for at in range(3))
    if square or any(frame.index.names) or frame.index.dtype.kind not in "iu":
        unnamed = not any(frame.index.names) and frame.index.nlevels == 1
        index = ("" if square or frame.shape[1] == 0 else "index") if unnamed else None
        frame = frame.reset_index(names=index, allow_duplicates=True)
    names = column_names([str(column) for column in frame.columns], frame.shape[1])
    columns = []
    for position, column_name in enumerate(names):
        column = frame.iloc[:, position]
        if column.dtype.kind in "biuf" and type(column.dtype).__module__.startswith("numpy"):
            columns.append(pl.Series(column_name, column.to_numpy(), nan_to_null=True))
        else:
            columns.append(
                typed_column(column_name, column.astype(object).where(column.notna(), None).tolist())
            )
    return pl.DataFrame(columns)


def _read_networkx(graph: Any, name: str) -> list[Sheet]:
    records = GraphRecords(name, unit="")
    ids = {node: str(node) for node in graph}
    if (clashes := len(ids) - len(set(ids.values()))) > 0:
        raise DataError(
            f"{name} has {counted(clashes, 'node')} whose id reads as another's does, as 1 and '1' would. "
            "Ids are text, so relabel them."
        )
    for position, (node, attributes) in enumerate(graph.nodes(data=True), 1):
        records.add_node(position, ids[node], attributes)
    directed = graph.is_directed()
    for position, (source, target, attributes) in enumerate(graph.edges(data=True), 1):
        records.add_edge(position, ids[source], ids[target], directed, attributes)
    return records.sheets(typed=True)
