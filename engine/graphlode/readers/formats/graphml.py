"""GraphML, as written by NetworkX, igraph, Gephi, Cytoscape, yEd, TinkerPop and Neo4j."""

import json
from dataclasses import dataclass
from typing import Any

from graphlode.dicts import Cells
from graphlode.plurals import counted
from graphlode.readers.bytes.files import File
from graphlode.readers.formats.common.format import Format, xml_root
from graphlode.readers.formats.common.records import GraphRecords
from graphlode.readers.formats.common.xml_events import parse_xml
from graphlode.readers.options import ReadOptions
from graphlode.readers.sheet import Sheet
from graphlode.readers.tables.conversions import TRUTHS, declared_kind


@dataclass
class _Key:
    name: str | None
    """None for yEd's drawing instructions."""
    is_list: bool = False


def read_graphml(file: File, options: ReadOptions) -> list[Sheet]:
    handler = _GraphML(file.name)
    records = handler.records
    parse_xml(file, options, "graphml", handler, records.report)
    message = f"{file.name}: {counted(handler.hyperedges, 'hyperedge')} left out, since an edge has two ends."
    records.report.count("hyperedges", handler.hyperedges, message)
    if handler.graphs > 1:
        records.report.warnings.append(f"{file.name}: its {handler.graphs} graphs are read as one network.")
    # NetworkX refuses edges of both kinds in one graph, so other writers mark them with a data key.
    if records.edges.kinds.get("directed") == "boolean":
        for at, values in enumerate(records.edges.attributes):
            if (own := TRUTHS.get(str(values.get("directed")).lower())) is not None:
                records.edges.rows[at] = (*records.edges.rows[at][:2], own)
                records.edges.attributes[at] = {k: v for k, v in values.items() if k != "directed"}
    return records.sheets(typed=False)


class _GraphML:
    def __init__(self, name: str) -> None:
        self.records = GraphRecords(name)
        self.hyperedges = self.graphs = 0
        self._keys: dict[tuple[str, str], _Key] = {}
        self._defaults: dict[str, Cells] = {"node": {}, "edge": {}}
        self._declaring: list[tuple[str, _Key]] = []
        self._directed: list[bool | None] = [None]
        self._open: list[tuple[str, Cells]] = []
        self._data: _Key | None = None
        self._data_depth = 0

    def start(self, path: list[str], attributes: dict[str, str], line: int) -> None:
        tag = path[-1]
        if self._data_depth:
            return
        if tag == "data":
            self._data_depth = len(path)
            key = attributes.get("key", "")
            owned = path[-2] in self._defaults
            self._data = self._keys.get((path[-2], key)) or _Key(key) if owned else None
        elif tag in self._defaults:
            self._open.append((tag, self._element(tag, attributes, line)))
        elif tag == "key":
            self._declare(attributes)
        elif tag == "graph":
            self.graphs += len(path) == 2
            default = attributes.get("edgedefault", "").strip().lower()
            self._directed.append({"directed": True, "undirected": False}.get(default, self._directed[-1]))
        elif tag == "hyperedge":
            self.hyperedges += 1

    def end(self, path: list[str], text: str) -> None:
        tag, text = path[-1], text.strip()
        if len(path) == self._data_depth:
            if self._data and self._data.name:
                self._open[-1][1][self._data.name] = _value(self._data, text)
            self._data_depth = 0
        elif self._data_depth:
            if tag in ("NodeLabel", "EdgeLabel", "Label.Text") and text and self._data:
                self._open[-1][1].setdefault("label", text)
        elif tag in self._defaults:
            self._open.pop()
        elif tag == "desc" and path[-2] in self._defaults and text:
            self._open[-1][1].setdefault("description", text)
        elif tag == "default":
            for owner, key in self._declaring:
                if key.name:
                    self._defaults[owner][key.name] = _value(key, text)
        elif tag == "graph":
            self._directed.pop()

    def _declare(self, attributes: dict[str, str]) -> None:
        key_id, domain = attributes.get("id", ""), attributes.get("for", "all")
        name = None if "yfiles.type" in attributes else attributes.get("attr.name", key_id).strip()
        key = _Key(name, "attr.list" in attributes)
        self._declaring = [(owner, key) for owner in self._defaults if domain in (owner, "all")]
        for owner, _ in self._declaring:
            self._keys[owner, key_id] = key
            kinds = self.records.of(owner).kinds
            if name and (kind := declared_kind(attributes.get("attr.type", ""))):
                # NetworkX declares a name twice if it holds both integers and floats.
                kinds[name] = kind if kinds.get(name, kind) == kind else "number"

    def _element(self, tag: str, attributes: dict[str, str], line: int) -> Cells:
        values = dict(self._defaults[tag])
        values.update(
            (name, attributes[name]) for name in ("labels", "label", "weight") if name in attributes
        )
        directed = TRUTHS.get(attributes.get("directed", "").strip().lower(), self._directed[-1])
        self.records.add_element(line, tag, attributes, directed, values)
        return values


def _value(key: _Key, text: str) -> Any:
    if key.is_list and text:
        try:
            return json.loads(text)
        except (ValueError, RecursionError):
            return [text]
    return text or None


FORMAT = Format("GraphML", read_graphml, start=xml_root("graphml"), suffixes=(".graphml",))
