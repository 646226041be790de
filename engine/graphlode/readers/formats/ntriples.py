"""N-Triples and N-Quads: one RDF triple on each line."""

import re
from collections.abc import Iterator

from graphlode.errors import DataError
from graphlode.readers.bytes.decoding import Text, decoded
from graphlode.readers.bytes.files import File
from graphlode.readers.formats.common.format import Format
from graphlode.readers.formats.common.records import GraphRecords
from graphlode.readers.formats.common.triples import Triple, triple_sheets
from graphlode.readers.options import ReadOptions
from graphlode.readers.sheet import Sheet, shown

_RESOURCE = r"<[^<>]*>|_:[^\s<>]*[^\s<>.]"
_TRIPLE = re.compile(
    rf'\s*({_RESOURCE})\s*<([^<>]*)>\s*(?:({_RESOURCE})|"((?:[^"\\]|\\.)*+)"(?:@([\w-]+)|\^\^<[^<>]*>)?)'
    rf"\s*(?:(?:{_RESOURCE})\s*)?\.\s*(?:#.*)?\s*"
)
_ESCAPE = re.compile(r"\\(?:u([0-9a-fA-F]{4})|U(00(?:0[0-9a-fA-F]|10)[0-9a-fA-F]{4})|(.))")
_ESCAPED = {"t": "\t", "n": "\n", "r": "\r", "b": "\b", "f": "\f"}


def read_ntriples(file: File, options: ReadOptions) -> list[Sheet]:
    records = GraphRecords(file.name)
    return triple_sheets(_triples(decoded(file, options.encoding, records.report), file), records)


def _triples(source: Text, file: File) -> Iterator[Triple]:
    for line, text in file.numbered(source.lines()):
        if not text.strip() or text.lstrip().startswith("#"):
            continue
        found = _TRIPLE.fullmatch(text)
        if not found:
            raise DataError(
                f"{file.name}, line {line}: {shown(text.strip())} is not a subject, a predicate, "
                "an object and a full stop."
            )
        subject, predicate = _unescaped(found[1].strip("<>")), _unescaped(found[2])
        if found[3]:
            yield Triple(line, subject, predicate, _unescaped(found[3].strip("<>")), None)
        else:
            yield Triple(line, subject, predicate, _unescaped(found[4]), found[5] or "")


def _unescaped(text: str) -> str:
    def character(found: re.Match[str]) -> str:
        return _ESCAPED.get(found[3], found[3]) if found[3] else chr(int(found[1] or found[2], 16))

    if "\\" not in text:
        return text
    # Some writers spell a character as two surrogates.
    return _ESCAPE.sub(character, text).encode("utf-16", "surrogatepass").decode("utf-16", "replace")


FORMAT = Format(
    "N-Triples",
    read_ntriples,
    start=r"(?:<[^<>\s]+>|_:\S+)\s*<[^<>\s]+>\s*[<_\"][^\r\n]*\.[ \t]*(?:[\r\n#]|$)",
    suffixes=(".nt",),
)
