"""What each button of the dialog of saved views does to the list, and what is said about it."""

import base64
import binascii
from dataclasses import asdict, dataclass
from typing import NamedTuple

from graphlode import DataError
from graphlode.plurals import counted
from graphlode_app.page.presenting.store import ViewStore
from graphlode_app.page.presenting.views import SavedView, make_view, name_key, read_views
from graphlode_app.ui.widgets import Action, action

LARGEST_FILE = 16_000_000


class Form(NamedTuple):
    name: str = ""
    note: str = ""
    editing: str | None = None
    """The name of the view whose name and note it is changing."""


@dataclass(frozen=True)
class Outcome:
    message: str = ""
    failed: bool = False
    offer: tuple[str, Action] | None = None
    """A button beside the message, and what it does."""
    form: Form | None = None
    """None leaves what is typed."""


class Merged(NamedTuple):
    read: int
    added: int
    damage: list[str]


def ask(name: str, /, **fields: object) -> Action:
    """What a button does to request a change."""
    return action("savedViews", ask=name, **fields)


def change(store: ViewStore, request: object, editing: str | None) -> Outcome:
    """To what `ask` made, the browser adds `form`: the typed `name` and `note`, and the page's `state`."""
    match request:
        case {"ask": "open"}:
            return _damage(store)
        case {"ask": "save" | "replace" as asked, "form": {"name": name, "note": note, "state": state}}:
            state = store.find(editing).state if editing else state
            return _save(store, make_view(name, note, state), editing, replaces=asked == "replace")
        case {"ask": "edit", "name": str(name)}:
            return Outcome(form=Form(name, store.find(name).note, editing=name))
        case {"ask": "cancel"}:
            return Outcome(form=Form())
        case {"ask": "move", "name": str(name), "to": int(to)}:
            store.move(name, to)
        case {"ask": "delete", "name": str(name), "to": int(to)}:
            undo = ask("undo", view=asdict(store.find(name)), to=to)
            store.delete(name)
            return Outcome(
                f"Deleted “{name}”.", offer=("Undo", undo), form=Form() if editing == name else None
            )
        case {"ask": "undo", "view": {"name": name, "note": note, "state": state}, "to": int(to)}:
            store.save(make_view(name, note, state))
            store.move(name, to)
        case {"ask": "drop_damaged"}:
            store.drop_damaged()
    return Outcome()


def merge(store: ViewStore, file_name: str, content: str) -> Merged:
    """Import a file, whose bytes come in Base64."""
    if 3 * len(content) > 4 * LARGEST_FILE:
        raise DataError(f"{file_name} is too large to be a file of saved views.")
    try:
        data = base64.b64decode(content.encode(errors="replace"), validate=True)
    except binascii.Error as error:
        raise DataError(f"{file_name} did not arrive whole. Import it again.") from error
    views, damaged = read_views(data, file_name)
    if damaged and not views:
        raise DataError(damaged[0].cause)
    return Merged(len(views), store.merge(views), [one.cause for one in damaged])


def imported(store: ViewStore, file_name: str, content: str) -> Outcome:
    read, added, damage = merge(store, file_name, content)
    said = [f"Imported {counted(added, 'view')} from {file_name}."]
    said += [f"{counted(read - added, 'view')} already here."] if read > added else []
    return Outcome(" ".join(said + ([_left_out(damage)] if damage else [])))


def _save(store: ViewStore, view: SavedView, editing: str | None, replaces: bool) -> Outcome:
    namesake = next((one for one in store.views() if name_key(one.name) == name_key(view.name)), None)
    if editing or namesake is None:
        store.save(view, editing)
    elif replaces:
        store.save(SavedView(view.name, view.note or namesake.note, view.state), namesake.name)
    else:
        return Outcome(f"A view is already called “{namesake.name}”.", offer=("Replace it", ask("replace")))
    return Outcome(f"Saved “{view.name}”.", form=Form())


def _damage(store: ViewStore) -> Outcome:
    if not (damage := store.damage()):
        return Outcome()
    return Outcome(_left_out(damage), failed=True, offer=("Delete the damaged", ask("drop_damaged")))


def _left_out(damage: list[str]) -> str:
    return f"Left out {counted(len(damage), 'damaged view')}. {damage[0]}"
