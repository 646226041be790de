"""Telling a file's format from its content, or from its name where the content does not show it."""

import re
from collections.abc import Callable

from graphlode.errors import DataError
from graphlode.readers import limits
from graphlode.readers.decoding import marked_encoding
from graphlode.readers.delimited import read_delimited
from graphlode.readers.files import File
from graphlode.readers.frames import read_parquet
from graphlode.readers.gexf import read_gexf
from graphlode.readers.gml import read_gml
from graphlode.readers.graphml import read_graphml
from graphlode.readers.json_graph import read_json
from graphlode.readers.ntriples import read_ntriples
from graphlode.readers.options import ReadOptions
from graphlode.readers.pajek import read_pajek
from graphlode.readers.sheet import Sheet
from graphlode.readers.sif import read_sif
from graphlode.readers.workbook import read_workbook

_READERS: dict[str, Callable[[File, ReadOptions], list[Sheet]]] = {
    "table": read_delimited,
    "xlsx": read_workbook,
    "parquet": read_parquet,
    "graphml": read_graphml,
    "gexf": read_gexf,
    "gml": read_gml,
    "pajek": read_pajek,
    "json": read_json,
    "sif": read_sif,
    "ntriples": read_ntriples,
}
_BY_MAGIC = {b"PAR1\x15": "parquet", b"PK\x03\x04": "xlsx", b"\xd0\xcf\x11\xe0": "xlsx"}
_BY_START = {
    "json": r"""\{\s*(?:"[^"\n]*"\s*:|\})|\[\s*[{\[\]]""",
    "pajek": r"(?i)\*(?:vertices|network)\b",
    "gml": r"(?:(?:Creator|Version)[ \t][^\r\n]*+\s++)*graph\s*\[",
    "ntriples": r"(?:<[^<>\s]+>|_:\S+)\s*<[^<>\s]+>\s*[<_\"][^\r\n]*\.[ \t]*(?:[\r\n#]|$)",
}
_BY_SUFFIX = {
    **{f".{name}": name for name in ("parquet", "graphml", "gexf", "gml", "json", "sif")},
    **{".cyjs": "json", ".jsonl": "json", ".ndjson": "json", ".nt": "ntriples", ".paj": "pajek"},
}
_NOT_READ = {
    "Turtle": r"(?i)@?prefix\s+\S*:\s*<",
    "Graphviz DOT": r"(?:/\*[^*]*\*/\s*|//.*+\s*+)*"
    r"""(?:strict\s+)?(?:di)?graph(?:\s+(?:\w+|"[^"]*"))?\s*\{""",
    "LEDA": r"LEDA\.GRAPH",
    "GDF": r"(?i)nodedef>",
    "UCINET DL": r"(?i)dl[\s,]+n\w?\s*=",
    "XML other than GraphML and GEXF": r"(?i)<\?xml|<!doctype|<html",
}
_NOT_READ_BY_MARK = {"%%MatrixMarket": "Matrix Market", "%PDF": "PDF"}


def detect_format(file: File) -> str:
    head = file.head(2**16)
    for magic, name in _BY_MAGIC.items():
        if head.startswith(magic):
            return name
    text = head.decode(marked_encoding(head) or "utf-8", "replace").lstrip("\ufeff")
    start = re.sub(r"\A(?:\s|[#%][^\r\n]*)*", "", text)
    root = re.search(r"<(?:\w+:)?(graphml|gexf)[\s>]", start) if start.startswith("<") else None
    if root:
        return root[1]
    for name, pattern in _BY_START.items():
        if re.match(pattern, start):
            return name
    if file.suffix in _BY_SUFFIX:
        return _BY_SUFFIX[file.suffix]
    unread = next((name for name, pattern in _NOT_READ.items() if re.match(pattern, start)), None)
    unread = next((name for mark, name in _NOT_READ_BY_MARK.items() if text.startswith(mark)), unread)
    if unread:
        raise DataError(
            f"{file.name} is {unread}, which cannot be read. "
            "Save it as a table, GraphML, GEXF, GML, Pajek, JSON, SIF or N-Triples."
        )
    return "table"


def read_file(file: File, format_name: str, options: ReadOptions) -> list[Sheet]:
    file.checkpoint()
    if format_name not in ("table", "parquet", "xlsx"):
        file.check_size(limits.PARSED_BYTES, f"the format {format_name}")
    return _READERS[format_name](file, options)
