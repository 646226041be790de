"""GUESS's GDF: a table of nodes under `nodedef>`, and then one of edges under `edgedef>`."""

import re

from graphlode.errors import DataError
from graphlode.readers import limits
from graphlode.readers.bytes.decoding import decoded
from graphlode.readers.bytes.files import File
from graphlode.readers.formats.common.format import Format
from graphlode.readers.formats.common.records import GraphRecords
from graphlode.readers.options import ReadOptions
from graphlode.readers.sheet import Kind, Sheet, shown
from graphlode.readers.tables.conversions import TRUTHS, declared_kind

_SECTION = re.compile(r"(?i)(node|edge)def\s*>")
_FIELD = re.compile(r"""\s*+(?:'((?:[^']|''|'(?!\s*(?:,|$)))*+)'|"((?:[^"]|"")*+)"|([^,]*+))\s*+(?:,|$)""")
_DECLARATION = re.compile(
    r"(?i)(.*?)(?:\s+(varchar|text|char|boolean|bool|double|float|real|(?:tiny|big|small)?int(?:eger)?|long|date)"
    r"(?:\([^()]*\))?)?(?:\s+default\s+(.*))?"
)


def read_gdf(file: File, options: ReadOptions) -> list[Sheet]:
    records = GraphRecords(file.name)
    section = ""
    defaults: dict[str, str | None] = {}
    for line, text in file.numbered(decoded(file, options.encoding, records.report).lines()):
        limits.check_line(text, file.name, line)
        text, place = text.strip(), f"{file.name}, line {line}"
        if opening := _SECTION.match(text):
            section = opening[1].lower()
            defaults = _declared(text[opening.end() :], records.of(section).kinds, place)
        elif text.strip(",") and not (text.startswith("#") and (not section or text[1:2] in " #")):
            if not section:
                raise DataError(f"{place}: {shown(text)} comes before 'nodedef>'.")
            _add(records, section, line, _row(text, defaults, place))
    return records.sheets(typed=False)


def _fields(text: str) -> list[str]:
    return [
        single.replace("''", "'") or double.replace('""', '"') or bare.strip()
        for single, double, bare in _FIELD.findall(text)
    ]


def _declared(text: str, kinds: dict[str, Kind], place: str) -> dict[str, str | None]:
    """Each column's default, by its name."""
    defaults: dict[str, str | None] = {}
    for field in filter(None, _fields(text)):
        found = _DECLARATION.fullmatch(" ".join(field[:500].split()))
        assert found
        name, declared = found[1].strip("'\""), (found[2] or "").lower()
        if name in defaults:
            raise DataError(f"{place}: the column {shown(name)} is declared twice.")
        defaults[name] = found[3] and found[3].strip("'\"")
        if kind := declared_kind({"varchar": "string", "text": "string"}.get(declared, declared)):
            kinds[name] = kind
    limits.check_columns(len(defaults), place)
    return defaults


def _row(text: str, defaults: dict[str, str | None], place: str) -> dict[str, str | None]:
    cells = _fields(text)
    if any(cells[len(defaults) :]):
        raise DataError(
            f"{place}: {shown(text)} has more than the {len(defaults)} fields that are declared. "
            "Put quotes around a value that holds a comma."
        )
    return defaults | {name: cell for name, cell in zip(defaults, cells, strict=False) if cell}


def _add(records: GraphRecords, section: str, line: int, values: dict[str, str | None]) -> None:
    """The first column is a node's id, and the first two are an edge's ends, whatever their names."""
    names = list(values)
    if section == "node":
        records.add_node(line, values.pop(names[0]), values)
        return
    if len(names) < 2:
        raise records.error(line, "'edgedef>' must declare node1 and node2.")
    source, target = values.pop(names[0]), values.pop(names[1])
    stated = next((values.pop(name) for name in names[2:] if name.lower() == "directed"), None) or "false"
    if stated.lower() not in TRUTHS:
        raise records.error(line, f"'directed' is {shown(stated)}, not true or false.")
    records.add_edge(line, source, target, TRUTHS[stated.lower()], values)


FORMAT = Format("GDF", read_gdf, start=_SECTION.pattern, suffixes=(".gdf",))
