"""Writing a network as GraphML."""

from typing import BinaryIO

import polars as pl

from graphlode.readers.tables.conversions import as_text

_BATCH_ROWS = 100_000
_GRAPHML_TYPES = {pl.Int64: "long", pl.Float64: "double", pl.Boolean: "boolean"}
_ESCAPES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\n": "&#10;", "\r": "&#13;", "\t": "&#9;"}
_NOT_IN_XML = r"[\x00-\x08\x0b\x0c\x0e-\x1f\uFFFE\uFFFF]"
_IN_TAG = {"node": ["id"], "edge": ["source", "target"]}


def write_graphml(nodes: pl.DataFrame, rows: pl.DataFrame, directed: bool, stream: BinaryIO) -> None:
    tables = {"node": nodes, "edge": rows}
    stream.write(b'<?xml version="1.0" encoding="UTF-8"?>\n')
    stream.write(b'<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n')
    for tag, table in tables.items():
        names = _escaped(pl.Series(table.columns))
        for position, column in enumerate(table):
            if column.name not in _IN_TAG[tag]:
                kind = _GRAPHML_TYPES.get(type(column.dtype), "string")
                key = f'id="{tag[0]}{position}" for="{tag}" attr.name="{names[position]}"'
                stream.write(f'<key {key} attr.type="{kind}"/>\n'.encode())
    stream.write(f'<graph edgedefault="{"directed" if directed else "undirected"}">\n'.encode())
    for tag, table in tables.items():
        for batch in table.iter_slices(_BATCH_ROWS):
            stream.write(_elements(tag, batch, _IN_TAG[tag]).str.join("").item().encode())
    stream.write(b"</graph>\n</graphml>\n")


def _escaped(text: pl.Series) -> pl.Series:
    return as_text(text).str.replace_many(_ESCAPES).str.replace_all(_NOT_IN_XML, "\ufffd")


def _elements(tag: str, table: pl.DataFrame, in_tag: list[str]) -> pl.Series:
    opening = [f' {name}="' + _escaped(table[name]) + '"' for name in in_tag]
    data = [
        f'<data key="{tag[0]}{position}">' + _escaped(column) + "</data>"
        for position, column in enumerate(table)
        if column.name not in in_tag
    ]
    pieces = [
        pl.lit(f"<{tag}"),
        *map(pl.lit, opening),
        pl.lit(">"),
        *map(pl.lit, data),
        pl.lit(f"</{tag}>\n"),
    ]
    return pl.select(pl.concat_str(pieces, ignore_nulls=True)).to_series()
