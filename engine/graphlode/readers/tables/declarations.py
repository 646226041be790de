"""Headers that declare what a column means or holds, as Neo4j's and Neptune's do."""

import re

from graphlode.readers.sheet import Sheet
from graphlode.readers.tables.conversions import declared_kind

_SYSTEM_COLUMNS = {
    "~from": "source",
    "~to": "target",
    "~id": "node_id",
    "~label": "label",
    "start_id": "source",
    "end_id": "target",
    "id": "node_id",
    "type": "label",
    "label": "label",
    "_start": "source",
    "_end": "target",
    "_type": "label",
    "_id": "node_id",
    "_labels": "node_type",
}
_TYPED_HEADER = re.compile(r"(.*?):\s*([A-Za-z_]+)\s*(?:\(([^()]*)\))?(\[\])?(?:\{.*\})?", re.DOTALL)


def is_declaration(cell: str) -> bool:
    return bool(re.fullmatch(r"~(id|from)|_start|.*:(ID|START_ID)(\(.*\))?(\{.*\})?", cell))


def apply_declarations(sheet: Sheet) -> None:
    """Take up what Neo4j's and Neptune's headers declare, such as `:START_ID(User)` and `dist:int`."""
    names = {column: column for column in sheet.frame.columns}
    for column in sheet.frame.columns:
        found = _TYPED_HEADER.fullmatch(column)
        name, declared, space, several = found.groups() if found else ("", column, None, None)
        meaning = _SYSTEM_COLUMNS.get(declared.lower()) if found or column[:1] in "~_" else None
        kind = declared_kind(declared + (several or "")) if found else None
        if name.strip() and (meaning or kind) and name.strip() not in names.values():
            names[column] = name.strip()
        if zone := re.search(r"""\{.*timezone\s*:\s*['"]?([\w/+:-]+)""", column):
            sheet.zones[names[column]] = zone[1]
        if meaning:
            sheet.fixed.setdefault(meaning, names[column])
            if space and meaning in ("source", "target", "node_id"):
                sheet.id_spaces[names[column]] = space
        elif kind:
            sheet.kinds[names[column]] = "list" if space == "set" else kind
        elif found and declared.lower() == "ignore":
            sheet.frame = sheet.frame.drop(column)
            del names[column]
    sheet.frame = sheet.frame.rename(names)
    if "source" in sheet.fixed:
        sheet.directed = True
