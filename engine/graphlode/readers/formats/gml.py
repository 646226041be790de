"""GML: nested lists of keys and values."""

import html
import re
from typing import Any

from graphlode.dicts import Cells
from graphlode.errors import DataError
from graphlode.readers import limits
from graphlode.readers.bytes.decoding import decoded
from graphlode.readers.bytes.files import File
from graphlode.readers.formats.common.format import Format
from graphlode.readers.formats.common.records import GraphRecords
from graphlode.readers.options import ReadOptions
from graphlode.readers.sheet import Sheet, shown

Entry = tuple[str, Any, int]
"""A key, its value and its line. A value is a number, a text or a list of entries."""

_TOKEN = re.compile(r'#[^\n]*|"[^"]*"|\n|[\[\]"]|[^\s\[\]"]+')
_INTEGER = re.compile(r"[-+]?(?:0|[1-9][0-9]{0,17})")
_REAL = re.compile(
    r"[-+]?(?:(?:[0-9]+\.[0-9]*|\.[0-9]+|[0-9]+(?=e))(?:e[-+]?[0-9]+)?|inf)|nan", re.IGNORECASE
)
_ENTITY = re.compile(r"&#?\w{1,10};")
_DRAWING = ("graphics", "LabelGraphics", "edgeAnchor")


def read_gml(file: File, options: ReadOptions) -> list[Sheet]:
    records = GraphRecords(file.name)
    entries = _parse(decoded(file, options.encoding, records.report).read(), file)
    graphs = [value for key, value, _ in entries if key.lower() == "graph" and isinstance(value, list)]
    if len(graphs) != 1:
        raise DataError(f"{file.name} must hold one 'graph [ ... ]', and holds {len(graphs)}.")
    directed = any(key == "directed" and str(value).lower() in ("1", "true") for key, value, _ in graphs[0])
    for key, value, line in graphs[0]:
        if key not in ("node", "edge") or not isinstance(value, list):
            continue
        attributes = _attributes(value)
        try:
            if key == "node":
                records.add_node(line, attributes.pop("id"), attributes)
            else:
                own = attributes.pop("directed", directed) in (1, "true")
                records.add_edge(line, attributes.pop("source"), attributes.pop("target"), own, attributes)
        except KeyError as error:
            raise records.error(line, f"the {key} has no {error.args[0]}.") from None
    if not records.use_as_ids("label"):
        records.use_as_ids("name")
    return records.sheets(typed=True)


def _parse(text: str, file: File) -> list[Entry]:
    stack: list[list[Entry]] = [[]]
    key, line = None, 1
    for count, found in enumerate(_TOKEN.finditer(text)):
        token = found[0]
        if not count % 2**18:
            file.checkpoint(found.start() / len(text))
        if token == "\n":
            line += 1
        elif token[0] == "#":
            continue
        elif key is None and token == "]" and len(stack) > 1:
            stack.pop()
        elif key is None and (token[0].isalpha() or token[0] == "_"):
            key = token
        elif key is None or token in ("]", '"'):
            wanted = "a key" if key is None else f"a value for {shown(key)}"
            raise DataError(f"{file.name}, line {line}: {wanted} should stand where {shown(token)} does.")
        else:
            value = [] if token == "[" else _scalar(token)
            stack[-1].append((key, value, line))
            if token == "[":
                limits.check_nesting(len(stack), f"{file.name}, line {line}")
                stack.append(value)
            key, line = None, line + token.count("\n")
    if key is not None or len(stack) > 1:
        raise DataError(f"{file.name}, line {line}: the file ends before its last ']'. It may be cut short.")
    return stack[0]


def _scalar(token: str) -> Any:
    if token[0] == '"':
        return _ENTITY.sub(lambda entity: html.unescape(entity[0]), token[1:-1])
    if _INTEGER.fullmatch(token):
        return int(token)
    return float(token) if _REAL.fullmatch(token) else token


def _attributes(entries: list[Entry], prefix: str = "") -> Cells:
    """Nested keys are joined by dots, and a repeated key makes a list."""
    values: Cells = {}
    for key, value, _ in entries:
        name = prefix + key
        if isinstance(value, list):
            if key not in _DRAWING:
                values |= _attributes(value, f"{name}.")
        elif value == "_networkx_list_start":
            values[name] = []
        elif name in values:
            earlier = values[name]
            values[name] = earlier if isinstance(earlier, list) else [earlier]
            values[name].append(value)
        else:
            values[name] = value
    return values


FORMAT = Format(
    "GML", read_gml, start=r"(?:(?:Creator|Version)[ \t][^\r\n]*+\s++)*graph\s*\[", suffixes=(".gml",)
)
