"""Turtle and TriG, read as the same triples in N-Triples would be. No IRI in them is ever fetched."""

import re
from collections.abc import Iterator
from typing import Any

from graphlode.errors import DataError
from graphlode.readers.bytes.decoding import decoded
from graphlode.readers.bytes.files import File
from graphlode.readers.formats.common.format import Format
from graphlode.readers.formats.common.records import GraphRecords
from graphlode.readers.formats.common.triples import Triple, triple_sheets
from graphlode.readers.options import ReadOptions
from graphlode.readers.sheet import Sheet

_BASE = "relative:/"
"""Stands in for the document's own address, and is taken off again."""
_DEEPLY_QUOTED = re.compile(r"(?:<<[^<>]*+(?:<[^<>]*+>[^<>]*+){0,4}){50}")
"""Triples inside triples, deep enough to overflow the parser's stack."""


def read_turtle(file: File, options: ReadOptions) -> list[Sheet]:
    records = GraphRecords(file.name, unit="triple")
    text = decoded(file, options.encoding, records.report).read()
    return triple_sheets(_triples(text, file), records)


def _triples(text: str, file: File) -> Iterator[Triple]:
    import pyoxigraph as rdf

    about_triples = DataError(f"{file.name}: a triple about another triple cannot be read.")
    if _DEEPLY_QUOTED.search(text):
        raise about_triples
    blank: dict[str, str] = {}

    def name(term: Any) -> str:
        if isinstance(term, rdf.NamedNode):
            return term.value.removeprefix(_BASE)
        if not isinstance(term, rdf.BlankNode):
            raise about_triples
        # The parser gives an unnamed node a random id, and a file must give the same network each time.
        return blank.setdefault(
            term.value, f"_:{term.value}" if len(term.value) < 24 else f"_:[{len(blank) + 1}]"
        )

    try:
        for number, quad in file.numbered(rdf.parse(text, rdf.RdfFormat.TRIG, base_iri=_BASE, lenient=True)):
            subject, predicate, value = name(quad.subject), name(quad.predicate), quad.object
            if isinstance(value, rdf.Literal):
                yield Triple(number, subject, predicate, value.value, value.language or "")
            else:
                yield Triple(number, subject, predicate, name(value), None)
    except SyntaxError as error:
        cause = error.msg.partition(": ")[2] or error.msg
        raise DataError(
            f"{file.name}, line {error.lineno}: the Turtle is broken: {cause[:200].rstrip('.')}."
        ) from error


FORMAT = Format(
    "Turtle",
    read_turtle,
    start=r"(?i)@?prefix\s+\S*:\s*<|@?base\s*<|<[^<>\s]*>\s+(?:a\s+)?<[^<>\s]+>\s",
    suffixes=(".ttl", ".trig", ".n3"),
)
