"""Named views, and the file that holds a list of them. docs/presenting.md describes the format."""

import json
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass
from typing import NamedTuple, NoReturn

from graphlode import DataError
from graphlode.dicts import JsonObject

FORMAT = "graphlode-views"
VERSION = 1
LONGEST_NAME = 120
LONGEST_NOTE = 600
LARGEST_STATE = 1_000_000


@dataclass(frozen=True)
class SavedView:
    name: str
    note: str
    state: JsonObject
    """The page's `State`, kept as it came, since a later release may know more of it."""


class Damaged(NamedTuple):
    """An entry of the file that is no view. It is kept as it is, so that it can be mended."""

    cause: str
    entry: object


def make_view(name: object, note: object, state: object) -> SavedView:
    name, note = _line(name, "name", LONGEST_NAME), _line(note, "note", LONGEST_NOTE)
    if not name:
        raise DataError("A view needs a name.")
    if not isinstance(state, dict) or not isinstance(state.get("network"), str):
        raise DataError(f"The state of {name!r} does not name a network.")
    for field, kind in (("mode", str), ("pattern", str), ("positions", dict)):
        if not isinstance(state.get(field), kind | None):
            raise DataError(f"The state of {name!r} has a damaged {field!r}.")
    try:
        size = len(json.dumps(state, ensure_ascii=False, allow_nan=False).encode())
    except ValueError as error:
        raise DataError(f"The state of {name!r} holds a number or a character that is not valid.") from error
    if size > LARGEST_STATE:
        raise DataError(f"The state of {name!r} is larger than {LARGEST_STATE:,} bytes.")
    return SavedView(name, note, state)


def name_key(name: str) -> str:
    """Names that look alike are the same name."""
    return unicodedata.normalize("NFC", " ".join(name.split())).casefold()


def write_views(views: Iterable[SavedView], damaged: Sequence[Damaged] = ()) -> str:
    entries = [*map(asdict, views), *(one.entry for one in damaged)]
    content = {"format": FORMAT, "version": VERSION, "views": entries}
    return json.dumps(content, ensure_ascii=bool(damaged), indent=2) + "\n"


def read_views(data: bytes, file_name: str) -> tuple[list[SavedView], list[Damaged]]:
    """A file's sound and damaged views. Fields that a later release of the same version adds are ignored."""

    def refuse(cause: str) -> NoReturn:
        raise DataError(f"{file_name} is not a file of saved views: {cause}.")

    try:
        content = json.loads(data)  # Given bytes, it allows a byte order mark and UTF-16, as Notepad writes.
    except json.JSONDecodeError as error:
        refuse(f"its JSON breaks at line {error.lineno}, column {error.colno}" if data else "it is empty")
    except (ValueError, RecursionError):
        refuse("it is not JSON text in UTF-8")
    if not isinstance(content, dict) or content.get("format") != FORMAT:
        refuse(f'it lacks "format": "{FORMAT}"')
    version = content.get("version")
    if type(version) is not int or version < 1:
        refuse('it lacks a "version" number')
    if version > VERSION:
        raise DataError(
            f"{file_name} is in version {version} of the format, and this Graphlode reads up to version "
            f"{VERSION}. Update Graphlode to open it."
        )
    if not isinstance(content.get("views"), list):
        refuse('it lacks a list of "views"')
    views, damaged = [], []
    for number, entry in enumerate(content["views"], 1):
        try:
            views.append(_read_view(entry))
        except DataError as error:
            damaged.append(Damaged(f"{file_name}, view {number}: {error}", entry))
    return views, damaged


def _read_view(fields: object) -> SavedView:
    if not isinstance(fields, dict):
        raise DataError("A view must be an object with a name and a state.")
    return make_view(fields.get("name", ""), fields.get("note") or "", fields.get("state"))


def _line(text: object, what: str, longest: int) -> str:
    if not isinstance(text, str) or any(unicodedata.category(character) == "Cs" for character in text):
        raise DataError(f"A view's {what} must be text.")
    line = " ".join(text.split())
    if len(line) > longest:
        raise DataError(f"A view's {what} has at most {longest} characters. This one has {len(line):,}.")
    return line
