"""An import before it is confirmed: its tables, the user's choices, and what the readers make of them."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import TypedDict

from graphlode import GraphlodeError, ReadOptions
from graphlode.dicts import Keywords
from graphlode.readers.outline import Outline
from graphlode.readers.previewing import Preview, TablePreview
from graphlode.readers.sheet import Remedy

TEXT_OPTIONS = (
    *("format", "encoding", "delimiter", "decimal", "header", "skip_rows", "comment"),
    *("date_order", "time_zone"),
)
"""How the text is read, which holds whatever the table is taken for."""
_OF_THE_WHOLE = ("merge", "lowest")
_MOST_OPEN = 2
_ROUNDS = 3


class ChosenTable(TypedDict):
    """A table to preview or import, as the routes take and give it."""

    file: int
    """The number of an uploaded file."""
    options: Keywords
    """Fields of `ReadOptions`."""


Previewer = Callable[[list[ChosenTable]], tuple[Preview, list[int]]]
"""Previews tables, and says which file each table of the preview came from."""


@dataclass
class Taken:
    """A remedy that is in force."""

    title: str
    reason: str
    before: Keywords
    """What its options were until then."""


@dataclass(eq=False)
class DraftTable:
    file: int
    selector: Keywords
    """The options that pick it out of its file."""
    entry: TablePreview
    changes: Keywords = field(default_factory=dict)
    """The fields of `ReadOptions` that the user or a remedy has set. None leaves one to the guess."""
    taken: list[Taken] = field(default_factory=list)
    left_out: bool = False
    is_open: bool = False

    @property
    def chosen(self) -> ChosenTable:
        options = {name: value for name, value in (self.selector | self.changes).items() if value is not None}
        return {"file": self.file, "options": options}

    @property
    def kind(self) -> str:
        """Its role, or "wide" if its entities are listed."""
        return (
            "wide" if self.changes.get("entities") else self.changes.get("role") or self.entry["role"] or ""
        )

    @property
    def entities(self) -> list[tuple[str, str]]:
        """Each entity column with its type, which is empty until one is given."""
        columns, listed = self.entry["columns"], self.changes.get("entities") or ()
        return [(text, "") if text in columns else text.partition("=")[::2] for text in listed]


@dataclass
class Draft:
    tables: list[DraftTable] = field(default_factory=list)
    merge: str | None = None
    """The rule for repeated rows, once one is chosen. Like `lowest`, it holds for all the tables."""
    lowest: bool | None = None
    outline: Outline | None = None
    error: str | None = None
    passed_over: list[str] = field(default_factory=list)
    _seen_files: set[int] = field(default_factory=set)

    @property
    def kept(self) -> list[DraftTable]:
        return [table for table in self.tables if not table.left_out]

    @property
    def problem(self) -> str | None:
        """Why it cannot be imported as it stands."""
        if faulty := next((table for table in self.kept if table.entry["error"]), None):
            return f"Correct {faulty.entry['name']} or leave it out, then import."
        return self.error if self.kept else "Every table is left out. Put one back, or add a file."

    def take(self, table: DraftTable, remedy: Remedy, reason: str) -> None:
        before = {name: self._chosen(table, name) for name in remedy["options"]}
        self.choose(table, remedy["options"])
        table.taken.append(Taken(remedy["title"], reason, before))

    def choose(self, table: DraftTable, options: Keywords) -> None:
        """A remedy whose options are all chosen anew can no longer be undone."""
        for name, value in options.items():
            chosen = None if value == "" else value
            if name in _OF_THE_WHOLE:
                setattr(self, name, chosen)
            else:
                table.changes[name] = chosen
        table.taken = [taken for taken in table.taken if taken.before.keys() - options.keys()]

    def _chosen(self, table: DraftTable, name: str) -> object:
        return getattr(self, name) if name in _OF_THE_WHOLE else table.changes.get(name)

    def is_in_force(self, table: DraftTable, remedy: Remedy) -> bool:
        return all(self._chosen(table, name) == value for name, value in remedy["options"].items())

    def review(self, files: Iterable[int], look: Previewer) -> None:
        """Preview the tables as they are now chosen, with any new files, whose proposals are taken up."""
        unseen = [number for number in files if number not in self._seen_files]
        fresh = self._preview(unseen, look)
        self._seen_files.update(unseen)
        for table in fresh:
            table.left_out = table.entry["stray"]
        changed = any(table.left_out for table in fresh)
        for _ in range(_ROUNDS):  # One proposal may lead to another.
            if not (sum(map(self._take_proposals, fresh)) or changed):
                break
            self._preview([], look)
            changed = False
        for table in fresh:
            table.is_open = len(self.kept) <= _MOST_OPEN or bool(table.entry["error"])

    def _take_proposals(self, table: DraftTable) -> int:
        offers = [offer for offer in table.entry["offers"] if offer["proposed"] and not table.left_out]
        new = [offer for offer in offers if not self.is_in_force(table, offer["remedies"][0])]
        for offer in new:
            self.take(table, offer["remedies"][0], offer["message"])
        return len(new)

    def _preview(self, unseen: list[int], look: Previewer) -> list[DraftTable]:
        """Returns the tables that were not known before."""
        asked = [table for table in self.kept if _has_valid_options(table)]
        wanted = [table.chosen for table in asked] + [
            ChosenTable(file=number, options={}) for number in unseen
        ]
        self.outline = self.error = None
        if not wanted:
            return []
        preview, files = look(wanted)
        self.outline, self.error = preview["outline"], preview["error"]
        self.passed_over = list(dict.fromkeys(self.passed_over + preview["passed_over"]))
        entries = {
            _key(file, entry["options"]): entry for file, entry in zip(files, preview["tables"], strict=True)
        }
        for table in asked:
            if entry := entries.pop(_key(table.file, table.selector), None):
                if not entry["columns"]:  # The fields that could mend it must stay.
                    entry["columns"], entry["role"] = table.entry["columns"], table.entry["role"]
                table.entry = entry
            else:  # A workbook that could not be read was one table, and is now one for each sheet.
                self.tables.remove(table)
        fresh = [
            DraftTable(file, _without_name(entry["options"]), entry) for (file, *_), entry in entries.items()
        ]
        self.tables += fresh
        return fresh


def _key(file: int, options: Keywords) -> tuple[int, str | None, str | None]:
    return file, options.get("member"), options.get("sheet")


def _without_name(options: Keywords) -> Keywords:
    return {name: value for name, value in options.items() if name != "display_name"}


def _has_valid_options(table: DraftTable) -> bool:
    try:
        ReadOptions.of(table.chosen["options"])
    except GraphlodeError as error:
        table.entry["error"] = str(error)
        return False
    return True
