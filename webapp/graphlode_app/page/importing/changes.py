"""What each control of the import dialog does to the draft. A control sends its change as plain data."""

from typing import Literal, TypedDict

from graphlode import MERGE_RULES, GraphlodeError
from graphlode_app.page.importing.draft import TEXT_OPTIONS, Draft, DraftTable
from graphlode_app.page.importing.words import KINDS, TITLES


class Change(TypedDict, total=False):
    """What a control sends. The browser adds the `value` of a list or a text box."""

    do: Literal["merge", "open", "toggle", "set", "kind", "entity", "take", "undo", "sheet"]
    table: int
    """A place among the draft's tables."""
    value: str
    option: str
    """The reading option to set."""
    place: int
    """Which entity to change, as `part` says whether its "column" or its "type"."""
    part: str
    title: str
    """The remedy to take or undo, as `message` is the warning that offered it."""
    message: str


def apply_change(draft: Draft, change: object) -> bool:
    """Returns whether the files must be read again."""
    match change:
        case {"do": "merge", "value": str(rule)} if rule in MERGE_RULES:
            draft.merge = rule
            return False
        case {"table": int(number), **rest} if 0 <= number < len(draft.tables):
            return _change_table(draft, draft.tables[number], rest)
    raise _unknown()


def _unknown() -> GraphlodeError:
    return GraphlodeError("That choice no longer applies. Make it again.")


def _change_table(draft: Draft, table: DraftTable, change: object) -> bool:
    match change:
        case {"do": "open"}:
            table.is_open = not table.is_open
            return False
        case {"do": "toggle"}:
            table.left_out = not table.left_out
        case {"do": "set", "option": str(name), "value": str(value)} if name in TITLES:
            draft.choose(table, {name: value})
        case {"do": "kind", "value": str(kind)} if kind in KINDS:
            _change_kind(table, kind)
        case {"do": "entity", "place": int(place), "part": str(part), "value": str(value)}:
            _change_entity(draft, table, place, part, value)
        case {"do": "take", "title": str(title), "message": str(message)}:
            offers = [offer for offer in table.entry["offers"] if offer["message"] == message]
            for remedy in (each for offer in offers for each in offer["remedies"] if each["title"] == title):
                draft.take(table, remedy, message)
        case {"do": "undo", "title": str(title)}:
            for taken in [taken for taken in table.taken if taken.title == title]:
                draft.choose(table, taken.before)
        case {"do": "sheet", "value": str(sheet)} if sheet in table.entry["sheets"]:
            selector = table.selector | {"sheet": sheet, "role": None}
            draft.tables.append(DraftTable(table.file, selector, table.entry.copy(), is_open=True))
        case _:
            raise _unknown()
    return True


def _change_kind(table: DraftTable, kind: str) -> None:
    """What was chosen for another kind of table no longer applies."""
    table.changes = {name: value for name, value in table.changes.items() if name in TEXT_OPTIONS}
    table.changes["role"], table.taken = "edges" if kind == "wide" else kind, []
    if kind == "wide":
        likely = list(table.entry["guessed"].get("entities", ()))
        table.changes["entities"] = likely if len(likely) > 1 else table.entry["columns"][:2]


def _change_entity(draft: Draft, table: DraftTable, place: int, part: str, value: str) -> None:
    """A column at the place after the last is added, and an empty one is removed."""
    entities = [*table.entities, ("", "")]
    if not 0 <= place < len(entities):
        raise _unknown()
    column, kind = entities[place]
    entities[place] = (value, "") if part == "column" else (column, value.strip())
    listed = [f"{column}={kind}" if kind else column for column, kind in entities if column]
    draft.choose(table, {"entities": listed})
