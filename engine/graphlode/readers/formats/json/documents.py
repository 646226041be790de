"""Parsing JSON, and telling which kind of document it is."""

import json
import re
from typing import Any

from graphlode.errors import DataError
from graphlode.readers import limits
from graphlode.readers.bytes.decoding import decoded
from graphlode.readers.bytes.files import File
from graphlode.readers.formats.common.records import GraphRecords
from graphlode.readers.formats.json.bloodhound import is_bloodhound, read_bloodhound
from graphlode.readers.formats.json.graphs import holds_graph, read_graph
from graphlode.readers.formats.json.stix import is_stix, read_stix
from graphlode.readers.formats.json.tables import document_zone, table_sheets
from graphlode.readers.options import ReadOptions
from graphlode.readers.sheet import Sheet

_NOT_SPACE = re.compile(r"\S")


def read_json(file: File, options: ReadOptions) -> list[Sheet]:
    records = GraphRecords(file.name, unit="")
    document = _parse(decoded(file, options.encoding, records.report).read(), file.name)
    if is_stix(document):
        read_stix(document, records)
    elif is_bloodhound(document):
        read_bloodhound(document, records)
    elif holds_graph(document):
        read_graph(document, records, options)
    else:
        sheets = table_sheets(document, file.name)
        sheets[0].report = records.report
        return sheets
    sheets = records.sheets(typed=True)
    for sheet in sheets:
        sheet.time_zone = document_zone(document)
    return sheets


def _parse(text: str, name: str) -> Any:
    """One document, or one on each line."""
    decoder, at = json.JSONDecoder(), 0
    documents: list[Any] = []
    try:
        while (start := _NOT_SPACE.search(text, at)) or not documents:
            document, at = decoder.raw_decode(text, start.start() if start else len(text))
            documents.append(document)
    except json.JSONDecodeError as error:
        place = f"{name}, line {error.lineno}, column {error.colno}"
        raise DataError(f"{place}: the JSON is broken: {error.msg.lower().removesuffix(' at')}.") from error
    except RecursionError:
        limits.check_nesting(limits.NESTING + 1, name)
    except ValueError as error:
        raise DataError(f"{name}: the JSON holds a number with thousands of digits.") from error
    level, depth = documents, 0
    while level := [item for item in level if isinstance(item, dict | list)]:
        depth += 1
        limits.check_nesting(depth, name)
        level = [child for item in level for child in (item.values() if isinstance(item, dict) else item)]
    return documents[0] if len(documents) == 1 else documents
