"""XGMML, as Cytoscape writes it. Drawing instructions are passed over, and groups are flattened."""

from graphlode.dicts import Cells
from graphlode.readers.bytes.files import File
from graphlode.readers.formats.common.format import Format, xml_root
from graphlode.readers.formats.common.records import GraphRecords
from graphlode.readers.formats.common.xml_events import parse_xml
from graphlode.readers.options import ReadOptions
from graphlode.readers.sheet import Sheet
from graphlode.readers.tables.conversions import declared_kind

_TRUE = ("1", "true")


def read_xgmml(file: File, options: ReadOptions) -> list[Sheet]:
    handler = _Xgmml(file.name)
    records = handler.records
    parse_xml(file, options, "graph", handler, records.report)
    records.nodes.kinds.setdefault("label", "text")
    if all(str(row[0]).lstrip("-").isdigit() for row in records.nodes.rows):  # Cytoscape's own numbering.
        records.use_as_ids("label")
    return records.sheets(typed=False)


class _Xgmml:
    def __init__(self, name: str) -> None:
        self.records = GraphRecords(name)
        self._directed = False
        self._open: list[Cells] = []
        self._list: list[str] = []

    def start(self, path: list[str], attributes: dict[str, str], line: int) -> None:
        tag = path[-1]
        if len(path) == 1:
            self._directed = attributes.get("directed", "").lower() in _TRUE
        elif tag in ("node", "edge"):
            self._open.append(self._element(tag, attributes, line))
        elif tag == "att" and path[-2] in ("node", "edge"):
            self._attribute(path[-2], attributes)
        elif path[-2:] == ["att", "att"] and path[-3] in ("node", "edge") and "value" in attributes:
            self._list.append(attributes["value"])

    def end(self, path: list[str], text: str) -> None:
        if path[-1] in ("node", "edge"):
            self._open.pop()

    def _element(self, tag: str, attributes: dict[str, str], line: int) -> Cells:
        values: Cells = {
            name: attributes[name] for name in ("label", "weight", "start", "end") if name in attributes
        }
        if any(name.endswith(":href") for name in attributes):
            return values  # A group names a member that stands elsewhere.
        # `a (pp) b` is a caption, and no kind of relation.
        if tag == "edge" and " (" in values.get("label", ""):
            values["caption"] = values.pop("label")
        own = attributes.get("cy:directed")
        directed = self._directed if own is None else own.lower() in _TRUE
        self.records.add_element(line, tag, attributes, directed, values)
        return values

    def _attribute(self, owner: str, attributes: dict[str, str]) -> None:
        name, declared = attributes.get("name"), attributes.get("type", "")
        self._list = []
        if not name or name.startswith("__"):
            return
        self._open[-1][name] = self._list if declared == "list" else attributes.get("value") or None
        if kind := declared_kind(attributes.get("cy:type", declared)):
            self.records.of(owner).kinds[name] = kind


FORMAT = Format("XGMML", read_xgmml, start=xml_root("graph"), suffixes=(".xgmml",))
