"""GEXF 1.1 to 1.3. A weight that changes over time gives a row for each value. Others keep their last."""

import re
from collections import Counter
from typing import Any, NamedTuple

from graphlode.dicts import Cells
from graphlode.plurals import counted
from graphlode.readers.bytes.files import File
from graphlode.readers.formats.common.format import Format, xml_root
from graphlode.readers.formats.common.records import GraphRecords
from graphlode.readers.formats.common.xml_events import parse_xml
from graphlode.readers.options import ReadOptions
from graphlode.readers.sheet import Sheet, shown
from graphlode.readers.tables.conversions import declared_kind
from graphlode.readers.tables.listing_cells import report_changing_weights
from graphlode.readers.tables.zones import find_zone

_DIRECTIONS = {"directed": True, "undirected": False, "mutual": False}
_TIMES = ("start", "end", "timestamp")
_OWN_ATTRIBUTES = ("label", "weight", "kind", *_TIMES, "pid")
_LIST_ITEM = re.compile(r"""\s*(?:"((?:[^"\\]|\\.)*)"|'((?:[^'\\]|\\.)*)'|([^,]+))\s*,?""")


def read_gexf(file: File, options: ReadOptions) -> list[Sheet]:
    handler = _Gexf(file.name)
    records = handler.records
    parse_xml(file, options, "gexf", handler, records.report)
    message = (
        f"{file.name}: {counted(handler.replaced, 'value')} replaced by a later one of the same attribute."
    )
    records.report.count("dynamic_values", handler.replaced, message)
    records.nodes.kinds.setdefault("label", "text")
    sheets = records.sheets(typed=False)
    if handler.zone and find_zone(handler.zone) is None:
        sheets[0].warn(f"its time zone {shown(handler.zone)} is unknown, so its times are read as UTC.")
        handler.zone = None
    for sheet in sheets:
        sheet.time_zone = handler.zone
    if handler.times:
        sheets[0].fixed["time"] = handler.times.most_common(1)[0][0]
    if handler.changing_weights:
        report_changing_weights(sheets[0])
    return sheets


class _Open(NamedTuple):
    """A node or an edge whose end tag is still to come."""

    tag: str
    values: Cells
    given: set[str]
    weights: list[Cells]
    """An edge's weights that hold at certain times, with those times."""


class _Gexf:
    def __init__(self, name: str) -> None:
        self.records = GraphRecords(name)
        self.replaced = 0
        self.changing_weights = False
        self.zone: str | None = None
        self.times: Counter[str] = Counter()
        """How many edges have a `start`, and how many a `timestamp`."""
        self._titles: dict[tuple[str, str], str] = {}
        self._defaults: dict[str, Cells] = {"node": {}, "edge": {}}
        self._class, self._title = "node", ""
        self._directed = False  # The specification's default.
        self._open: list[_Open] = []

    def start(self, path: list[str], attributes: dict[str, str], line: int) -> None:
        tag = path[-1]
        if tag == "attvalue" and self._open:
            owner, values, given, weights = self._open[-1]
            key = attributes.get("for", attributes.get("id", ""))
            title = self._titles.get((owner, key), key)
            times = {name: attributes[name] for name in _TIMES if name in attributes}
            if (owner, title) == ("edge", "weight") and times:
                weights.append(times | {"weight": attributes.get("value", "").strip() or None})
                return
            self.replaced += title in given
            given.add(title)
            values[title] = self._value(owner, title, attributes.get("value", ""))
        elif tag in ("node", "edge"):
            self._open.append(_Open(tag, self._element(tag, attributes, line), set(), []))
        elif tag == "spell" and self._open:  # An element lasts from its first spell to its last.
            values = self._open[-1].values
            for name in attributes.keys() & set(_TIMES):
                values[name] = attributes[name] if name == "end" else values.get(name, attributes[name])
        elif tag == "graph":
            self._directed = _DIRECTIONS.get(attributes.get("defaultedgetype", "").lower(), False)
            self.zone = attributes.get("timezone")
        elif tag == "attributes":
            self._class = "edge" if attributes.get("class", "").lower() == "edge" else "node"
        elif tag == "attribute":
            key = attributes.get("id", "")
            self._title = attributes.get("title", key).strip()
            if (self._class, self._title.lower()) == ("edge", "weight"):
                self._title = "weight"
            self._titles[self._class, key] = self._title
            if kind := declared_kind(attributes.get("type", "")):
                self.records.of(self._class).kinds[self._title] = kind

    def end(self, path: list[str], text: str) -> None:
        if path[-1] in ("node", "edge"):
            self._close(self._open.pop())
        elif path[-1] == "default":
            self._defaults[self._class][self._title] = self._value(self._class, self._title, text)

    def _close(self, element: _Open) -> None:
        if element.tag != "edge":
            return
        edges = self.records.edges
        for at, timed in enumerate(element.weights):
            if at == 0:
                element.values.update(timed)
            else:
                lasting = {name: value for name, value in element.values.items() if name not in _TIMES}
                edges.add(edges.positions[-1], edges.rows[-1], lasting | timed)
                self.changing_weights = True
        self.times.update(
            name for name in ("start", "timestamp") if name in element.values.keys() - element.given
        )

    def _element(self, tag: str, attributes: dict[str, str], line: int) -> Cells:
        values = self._defaults[tag] | {
            name: attributes[name] for name in _OWN_ATTRIBUTES if name in attributes
        }
        stated = attributes.get("type", "")
        if tag == "edge" and stated and stated.lower() not in _DIRECTIONS:
            values["type"] = stated  # NetworkX writes an attribute of that name here.
        directed = _DIRECTIONS.get(stated.lower(), self._directed)
        self.records.add_element(line, tag, attributes, directed, values)
        return values

    def _value(self, owner: str, title: str, text: str) -> Any:
        text = text.strip()
        if not text or self.records.of(owner).kinds.get(title) != "list":
            return text or None
        if text.startswith("[") and text.endswith("]"):
            items = _LIST_ITEM.findall(text[1:-1])
            return [
                re.sub(r"\\(.)", r"\1", double or single) or bare.strip() for double, single, bare in items
            ]
        return [item.strip() for item in re.split(r"\|" if "|" in text else "[,;]", text)]


FORMAT = Format("GEXF", read_gexf, start=xml_root("gexf"), suffixes=(".gexf",))
