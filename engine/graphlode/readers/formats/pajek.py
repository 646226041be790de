"""Pajek networks: arcs, edges, their list forms and matrices, with one or two modes and several relations."""

import re

from graphlode.dicts import Cells
from graphlode.errors import DataError
from graphlode.readers import limits
from graphlode.readers.bytes.decoding import decoded
from graphlode.readers.bytes.files import File
from graphlode.readers.formats.common.format import Format
from graphlode.readers.formats.common.records import GraphRecords
from graphlode.readers.formats.table.dialect import split_spaced
from graphlode.readers.options import ReadOptions
from graphlode.readers.sheet import Sheet, shown
from graphlode.readers.tables.numerals import looks_numeric

_LINK_SECTIONS = ("arcs", "edges", "arcslist", "edgeslist", "matrix")
_SHAPES = {"ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman"}
_DRAWING = {"ic", "bc", "bw", "lc", "la", "lr", "lphi", "fos", "font", "x_fact", "y_fact", "s_size", "phi"}
_DRAWING |= {"r", "q", "c", "p", "w", "s", "a", "ap", "lp", "h1", "h2", "a1", "a2", "k1", "k2"}


def read_pajek(file: File, options: ReadOptions) -> list[Sheet]:
    network = _Pajek(file.name)
    records = network.records
    for line, text in file.numbered(decoded(file, options.encoding, records.report).lines()):
        fields = split_spaced(text)
        if fields and not text.lstrip().startswith(("%", "#")) and not network.read(line, fields):
            records.report.warnings.append(
                f"{file.name}: only its first network is read, and nothing from line {line} on."
            )
            break
    network.finish()
    return records.sheets(typed=False)


class _Pajek:
    def __init__(self, name: str) -> None:
        self.records = GraphRecords(name)
        self._line = 0
        self._section = ""
        self._relation: dict[str, str] = {}
        self._count: int | None = None
        self._first_mode = 0
        self._base = 1
        self._vertices: dict[int, tuple[int, Cells]] = {}
        self._cells = 0

    def _error(self, message: str) -> DataError:
        return self.records.error(self._line, message)

    def read(self, line: int, fields: list[str]) -> bool:
        """False once the first network has ended."""
        self._line = line
        if fields[0].startswith("*"):
            return self._begin(fields)
        if self._count is None:
            raise self._error(f"{shown(' '.join(fields))} comes before *Vertices.")
        if self._section == "vertices":
            self._vertex(fields)
        elif self._section == "matrix":
            self._matrix_row(fields)
        elif self._section.endswith("list"):
            for other in fields[1:]:
                self._link(self._number(fields[0].lstrip("-")), self._number(other.lstrip("-")), {})
        else:
            self._pair(fields)
        return True

    def _begin(self, fields: list[str]) -> bool:
        self._check_matrix()
        section = fields[0][1:].lower()
        if section in _LINK_SECTIONS:
            relation = re.fullmatch(r":\s*(\d+)\s*(.*)", " ".join(fields[1:]))
            self._relation = {"label": relation[2] or relation[1]} if relation else {}
        elif self._count is not None:
            return False
        elif section == "vertices":
            sizes = [int(field) for field in fields[1:3] if field.isdecimal() and len(field) < 19]
            if not sizes or sizes[-1] > sizes[0]:
                raise self._error("*Vertices must be followed by their number.")
            if sizes[0] > limits.DECLARED_NODES:
                raise self._error(f"{sizes[0]:,} vertices are past the limit of {limits.DECLARED_NODES:,}.")
            self._count, self._first_mode = sizes[0], sizes[1] if len(sizes) > 1 else 0
        self._section = section
        return True

    def _number(self, field: str) -> int:
        last = (self._count or 0) + self._base - 1
        if not (field.isdecimal() and len(field) < 19 and self._base <= int(field) <= last):
            raise self._error(f"{shown(field)} is not a vertex number from {self._base} to {last}.")
        return int(field)

    def _vertex(self, fields: list[str]) -> None:
        if not self._vertices and fields[0] == "0":
            self._base = 0
        number = self._number(fields[0])
        if number in self._vertices:
            raise self._error(f"vertex {number} is listed twice.")
        rest = fields[2:]
        while rest and (looks_numeric(rest[0]) or rest[0].lower() in _SHAPES):
            rest.pop(0)
        self._vertices[number] = self._line, _parameters(rest) | {"label": fields[1] if fields[1:] else None}

    def _pair(self, fields: list[str]) -> None:
        relation = {}
        if fields[0].endswith(":"):
            relation, fields = {"label": fields[0][:-1]}, fields[1:]
        if len(fields) < 2:
            raise self._error("an edge needs two vertex numbers.")
        rest = [field for field in fields[2:] if not field.startswith("[")]
        weight = {"weight": rest.pop(0)} if rest and (len(rest) % 2 or looks_numeric(rest[0])) else {}
        if weight.get("weight") == "NaN":  # How igraph writes a missing weight.
            weight = {"weight": ""}
        parameters = {"label" if key == "l" else key: value for key, value in _parameters(rest).items()}
        self._link(self._number(fields[0]), self._number(fields[1]), parameters | relation | weight)

    def _shape(self) -> tuple[int, int]:
        count = self._count or 0
        return self._first_mode or count, count - self._first_mode

    def _matrix_row(self, fields: list[str]) -> None:
        height, width = self._shape()
        if self._cells + len(fields) > height * width:
            raise self._error(f"the matrix has more than {height} rows of {width} cells.")
        for cell, field in enumerate(fields, self._cells):
            if field.strip("0.,") and field != "-":
                row, column = divmod(cell, width)
                self._link(row + self._base, column + self._base + self._first_mode, {"weight": field})
        self._cells += len(fields)

    def _check_matrix(self) -> None:
        height, width = self._shape()
        if self._section == "matrix" and self._cells != height * width:
            raise self._error(f"the matrix ends before its {height} rows of {width} cells do.")
        self._cells = 0

    def _link(self, source: int, target: int, attributes: Cells) -> None:
        directed = self._section.startswith("arcs") or (self._section == "matrix" and not self._first_mode)
        self.records.add_edge(self._line, source, target, directed, self._relation | attributes)

    def finish(self) -> None:
        self._check_matrix()
        modes = [{"type": "Mode1"}, {"type": "Mode2"}] if self._first_mode else [{}, {}]
        for number in range(self._base, self._base + (self._count or 0)):
            mode = modes[number >= self._base + self._first_mode]
            line, attributes = self._vertices.get(number, (1, None))
            self.records.add_node(line, number, mode | attributes if attributes else mode)
        self.records.use_as_ids("label")


def _parameters(fields: list[str]) -> Cells:
    pairs = zip(fields[::2], fields[1::2], strict=False)
    return {key: value for key, value in pairs if key.lower() not in _DRAWING}


FORMAT = Format("Pajek", read_pajek, start=r"(?i)\*(?:vertices|network)\b", suffixes=(".paj",))
