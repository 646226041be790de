"""The library's names: listing, checking, renaming and deleting them, and what goes wrong in reading."""

from __future__ import annotations

import builtins
import os
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import TypedDict

import polars as pl
from platformdirs import user_data_path

from graphlode.control import Control, checkpoint
from graphlode.errors import DataError, suggest
from graphlode.index import stored
from graphlode.index.indexes import Indexes
from graphlode.library.catalog import RESERVED_NAMES, bundled_networks
from graphlode.library.files import Damaged, cause, check_sizes
from graphlode.library.folders import Folders
from graphlode.library.manifest import (
    VERSION,
    Manifest,
    TooNew,
    folder_name,
    read_manifest,
    stored_name,
)
from graphlode.library.store import read_store, write_store

_LONGEST_NAME = 100


class Entry(TypedDict):
    """A stored network in a list. `error` says why it cannot be opened, if it cannot."""

    name: str
    nodes: int
    edges: int
    bytes: int
    created: str
    error: str | None


class Shelf:
    """Stores by name. `graphlode.Library` adds the methods that take and give a Network."""

    def __init__(self, folder: str | os.PathLike[str] | None = None) -> None:
        chosen = folder or os.environ.get("GRAPHLODE_HOME") or user_data_path("graphlode", appauthor=False)
        self.folder = Path(chosen).expanduser().absolute()
        self._folders = Folders(self.folder / "networks")

    def __repr__(self) -> str:
        return f"Library({str(self.folder)!r})"

    def __contains__(self, name: object) -> bool:
        return isinstance(name, str) and self._locate(name) is not None

    def list(self) -> builtins.list[Entry]:
        """List the stored networks by name.

        Returns
        -------
        list of dict
            Each network's `name`, its numbers of `nodes`, `edges` and `bytes`, and when it was `created`.
            `error` says why it cannot be opened, or is None.

        Examples
        --------
        >>> import graphlode, tempfile
        >>> graphlode.Library(tempfile.mkdtemp()).list()
        []
        """
        self._folders.tidy_if_free()
        return sorted(map(self._entry, self._folders.stores()), key=lambda entry: entry["name"].casefold())

    def check_name(self, name: str, *, replace: bool = False) -> str:
        """Check that `add` would accept a name, before a long import.

        Parameters
        ----------
        name : str
            The name to try.
        replace : bool
            Accept a name that a stored network already has.

        Returns
        -------
        str
            The name without spaces around it.

        Raises
        ------
        DataError
            If it is empty, too long, taken, or holds a control character.

        Examples
        --------
        >>> import graphlode, tempfile
        >>> graphlode.Library(tempfile.mkdtemp()).check_name(" March ")
        'March'
        """
        if not isinstance(name, str) or not (name := name.strip()):
            raise DataError("A network needs a name.")
        if len(name) > _LONGEST_NAME:
            raise DataError(f"A network's name may have {_LONGEST_NAME} characters, not {len(name):,}.")
        if any(unicodedata.category(character) in ("Cc", "Cs", "Zl", "Zp") for character in name):
            raise DataError(f"The name {name!r} holds a line break or another control character.")
        if name.casefold() in RESERVED_NAMES:
            raise DataError(f"{name!r} is the name of a bundled network. Choose another.")
        if not replace and name in self:
            raise DataError(
                f"The library already has a network named {name!r}. Choose another name, or replace it."
            )
        return name

    def rename(self, name: str, new_name: str) -> None:
        """Give a stored network another name.

        Parameters
        ----------
        name, new_name : str
            What it is called, and what it is to be called.

        Raises
        ------
        DataError
            If there is no such network, the new name is taken or unfit, or the library cannot be written.

        Examples
        --------
        >>> import graphlode, tempfile
        >>> library = graphlode.Library(tempfile.mkdtemp())
        >>> _ = library.add(graphlode.load("paper-example"), "draft")
        >>> library.rename("draft", "final")
        >>> "draft" in library, "final" in library
        (False, True)
        """
        self._find(name)
        with self._changing(f"{name!r} cannot be renamed"):
            store = self._find(name)
            new_name = self.check_name(
                new_name, replace=isinstance(new_name, str) and self._locate(new_name) == store
            )
            with self._reading(store, name):
                manifest = read_manifest(store)
            self._folders.rename(store, new_name, manifest)

    def delete(self, name: str) -> None:
        """Remove a stored network, even a damaged one. Whoever has it open can go on using it.

        Parameters
        ----------
        name : str
            What it is called.

        Raises
        ------
        DataError
            If there is no such network, or the library cannot be written.

        Examples
        --------
        >>> import graphlode, tempfile
        >>> library = graphlode.Library(tempfile.mkdtemp())
        >>> _ = library.add(graphlode.load("paper-example"), "draft")
        >>> library.delete("draft")
        >>> library.list()
        []
        """
        self._find(name)
        with self._changing(f"{name!r} cannot be deleted"):
            self._folders.remove(self._find(name))

    def _put(self, indexes: Indexes, name: str, replace: bool, control: Control | None) -> None:
        with self._changing(f"{name!r} cannot be stored", control):
            self.check_name(name, replace=replace)
            self._store(indexes, name, datetime.now(UTC).isoformat(timespec="seconds"), control)

    def _get(self, name: str, control: Control | None) -> tuple[Indexes, str]:
        """A stored network's graph and indexes, and its name as it was written."""
        store = self._find(name)
        with self._reading(store, name):
            manifest = read_manifest(store)
            try:
                indexes, name = read_store(store / manifest["data"], manifest, control), stored_name(store)
            except (Damaged, FileNotFoundError):
                if read_manifest(self._find(name)) == manifest:
                    raise
                return self._get(name, control)  # It was replaced meanwhile.
        if manifest["index_version"] < stored.INDEX_VERSION:
            # Spare the next opening the rebuild. A library that cannot be written still opens.
            indexes.metapaths("weight", 2, control)
            with suppress(DataError, Damaged, TooNew), self._changing("", control):
                if read_manifest(store) == manifest:
                    self._store(indexes, name, manifest["created"], control)
        return indexes, name

    def _locate(self, name: str) -> Path | None:
        wanted = folder_name(name), name
        return next((store for store in self._folders.stores() if store.name in wanted), None)

    def _find(self, name: str) -> Path:
        if store := self._locate(str(name)):
            return store
        if any(about.name == str(name).casefold() for about in bundled_networks()):
            raise DataError(
                f"{name!r} is bundled with Graphlode. It is not in the library, and cannot be changed."
            )
        names = sorted(map(stored_name, self._folders.stores()))
        offer = suggest(str(name), names) if names else "It is empty."
        raise DataError(f"The library has no network named {name!r}. {offer}")

    def _entry(self, store: Path) -> Entry:
        name = stored_name(store)
        entry = Entry(name=name, nodes=0, edges=0, bytes=0, created="", error=None)
        try:
            with self._reading(store, name):
                manifest = read_manifest(store)
                entry["nodes"], entry["edges"] = manifest["nodes"], manifest["edges"]
                entry["created"] = manifest["created"]
                entry["bytes"] = sum(file["bytes"] for file in manifest["files"].values())
                check_sizes(store / manifest["data"], manifest["files"])
        except DataError as error:
            entry["error"] = str(error)
        return entry

    def _store(self, indexes: Indexes, name: str, created: str, control: Control | None) -> None:
        data = self._folders.draft()
        contents = write_store(indexes, data, control)
        manifest: Manifest = {
            "version": VERSION,
            "names": [name],
            "created": created,
            "data": data.name,
            **contents,
        }
        checkpoint(control, "Adding it to the library", 1.0)
        self._folders.install(data, manifest)

    @contextmanager
    def _reading(self, store: Path, name: str) -> Iterator[None]:
        try:
            yield
        except Damaged as error:
            raise DataError(
                f"The stored network {name!r} is damaged: {error}, in {store}. Delete it and import it again."
            ) from None
        except TooNew as error:
            raise DataError(
                f"The stored network {name!r} was written by a newer Graphlode, in format version {error}, "
                f"and this one reads up to version {VERSION}. Upgrade Graphlode to open it."
            ) from None
        except (OSError, pl.exceptions.PolarsError) as error:
            raise DataError(
                f"The stored network {name!r} cannot be read from {store}: {cause(error)}."
            ) from error

    @contextmanager
    def _changing(self, failure: str, control: Control | None = None) -> Iterator[None]:
        try:
            with self._folders.locked(control):
                yield
        except (OSError, pl.exceptions.PolarsError) as error:
            raise DataError(
                f"{failure} in {self.folder}: {cause(error)}. The library is as it was."
            ) from error
