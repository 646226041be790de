"""The user's saved views: one file in the data folder, shared by every tab and every running server."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import count
from pathlib import Path

from filelock import FileLock

from graphlode import DataError
from graphlode_app.page.presenting.views import (
    LONGEST_NAME,
    Damaged,
    SavedView,
    name_key,
    read_views,
    write_views,
)

MOST_VIEWS = 1000
_LOCK_SECONDS = 10


class ViewStore:
    def __init__(self, folder: Path) -> None:
        self.path = folder / "views.json"

    def views(self) -> list[SavedView]:
        return self._read()[0]

    def damage(self) -> list[str]:
        """What is wrong with each entry that cannot be read."""
        return [one.cause for one in self._read()[1]]

    def drop_damaged(self) -> None:
        with self._changing(keep_damaged=False):
            pass

    def _read(self) -> tuple[list[SavedView], list[Damaged]]:
        try:
            return read_views(self.path.read_bytes(), str(self.path))
        except FileNotFoundError:
            return [], []
        except OSError as error:
            raise DataError(f"Cannot read {self.path}: {error.strerror}.") from error

    def find(self, name: str) -> SavedView:
        views = self.views()
        return views[_position(views, name)]

    def export(self, name: str = "") -> str:
        """The text of a file, with one view or else with all."""
        return write_views([self.find(name)] if name else self.views())

    def save(self, view: SavedView, replacing: str | None = None) -> None:
        """Add a view at the end, or put it in the place of the one named `replacing`."""
        with self._changing() as views:
            at = len(views) if replacing is None else _position(views, replacing)
            del views[at : at + 1]
            if any(name_key(other.name) == name_key(view.name) for other in views):
                raise DataError(f"Another view is already called {view.name!r}.")
            views.insert(at, view)

    def delete(self, name: str) -> None:
        with self._changing() as views:
            del views[_position(views, name)]

    def move(self, name: str, to: int) -> None:
        with self._changing() as views:
            view = views.pop(_position(views, name))
            views.insert(min(max(to, 0), len(views)), view)

    def merge(self, incoming: Sequence[SavedView]) -> int:
        """Add the views that are not here yet, and count them. One whose name is taken gets a number."""
        with self._changing() as views:
            before = len(views)
            by_name = {name_key(view.name): view for view in views}
            for view in incoming:
                _check_room(views)
                for option in _numbered(view):
                    holder = by_name.get(name_key(option.name))
                    if holder is None:
                        views.append(by_name.setdefault(name_key(option.name), option))
                    if holder is None or (holder.note, holder.state) == (view.note, view.state):
                        break
        return len(views) - before

    @contextmanager
    def _changing(self, keep_damaged: bool = True) -> Iterator[list[SavedView]]:
        """All or nothing. A file that cannot be read is never written over."""
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            with FileLock(self.path.with_suffix(".lock"), timeout=_LOCK_SECONDS):
                views, damaged = self._read()
                yield views
                _check_room(views)
                draft = self.path.with_suffix(".new")
                with draft.open("w", encoding="utf-8") as file:
                    file.write(write_views(views, damaged * keep_damaged))
                    file.flush()
                    os.fsync(file.fileno())
                draft.replace(self.path)
        except OSError as error:
            raise DataError(f"Cannot write {self.path}: {error.strerror or 'it is in use'}.") from error


def _check_room(views: list[SavedView]) -> None:
    if len(views) > MOST_VIEWS:
        raise DataError(f"At most {MOST_VIEWS:,} views can be saved. Export some, and delete them.")


def _position(views: list[SavedView], name: str) -> int:
    for position, view in enumerate(views):
        if name_key(view.name) == name_key(name):
            return position
    raise DataError(f"There is no saved view called {name!r}. Another tab may have changed the list.")


def _numbered(view: SavedView) -> Iterator[SavedView]:
    yield view
    for number in count(2):
        suffix = f" ({number})"
        yield replace(view, name=view.name[: LONGEST_NAME - len(suffix)].rstrip() + suffix)
