"""Telling a file's format from its content, or from its name where the content does not show it."""

import re
from importlib import import_module

from graphlode.readers import limits
from graphlode.readers.bytes.decoding import marked_encoding
from graphlode.readers.bytes.files import File
from graphlode.readers.formats.common.format import Format
from graphlode.readers.options import FORMATS, ReadOptions
from graphlode.readers.sheet import NoNetwork, Sheet

_FORMATS: dict[str, Format] = {
    name: import_module(f"graphlode.readers.formats.{name}").FORMAT for name in FORMATS
}
_NOT_READ = {
    "LEDA": r"LEDA\.GRAPH",
    "UCINET DL": r"(?i)dl[\s,]+n\w?\s*=",
    "XML of another kind": r"(?i)<\?xml|<!doctype|<html",
    "PDF": "%PDF",
}


def format_titles() -> list[str]:
    return sorted((known.title for known in _FORMATS.values()), key=lambda title: title[0].isupper())


def detect_format(file: File) -> str:
    head = file.head(2**16)
    text = head.decode(marked_encoding(head) or "utf-8", "replace").lstrip("\ufeff")
    start = re.sub(r"\A(?:\s|[#%][^\r\n]*)*", "", text)
    signs = [
        (
            head.startswith(known.magic),
            known.banner and re.match(known.banner, text.lstrip()),
            known.start and re.match(known.start, start),
            file.suffix in known.suffixes,
        )
        for known in _FORMATS.values()
    ]
    shown = {name: tuple(map(bool, sign)) for name, sign in zip(_FORMATS, signs, strict=True)}
    if any(shown[best := max(shown, key=shown.__getitem__)]):
        return best
    for title, pattern in _NOT_READ.items():
        if re.match(pattern, start) or re.match(pattern, text):
            titles = format_titles()
            raise NoNetwork(
                f"{file.name} is {title}, which cannot be read. "
                f"Save it as {', '.join(titles[:-1])} or {titles[-1]}."
            )
    return "table"


def read_file(file: File, format_name: str, options: ReadOptions) -> list[Sheet]:
    file.checkpoint()
    if _FORMATS[format_name].parsed_in_python:
        file.check_size(limits.PARSED_BYTES, f"the format {format_name}")
    return _FORMATS[format_name].read(file, options)
