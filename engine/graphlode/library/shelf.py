"""The library: networks kept by name.

Each change is prepared out of sight and takes effect by one rename, under a lock. Whatever a killed
process leaves half made is therefore never seen, and the next holder of the lock clears it away.
"""

from __future__ import annotations

import builtins
import os
import secrets
import shutil
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import polars as pl
from filelock import FileLock, Timeout
from platformdirs import user_data_path

from graphlode.api import Network
from graphlode.bundled import bundled_networks
from graphlode.control import Control, checkpoint
from graphlode.errors import DataError, suggest
from graphlode.index import stored
from graphlode.library.manifest import (
    VERSION,
    Manifest,
    TooNew,
    folder_name,
    read_manifest,
    stored_name,
    write_manifest,
)
from graphlode.library.store import Damaged, cause, check_sizes, read_network, write_network

_LONGEST_NAME = 100


def _is_bundled(name: str) -> bool:
    return any(about.name == name.casefold() for about in bundled_networks())


class Library:
    """Imported networks, in `folder`, else in GRAPHLODE_HOME, else in the user's data folder.

    Names are compared without letter case. Threads and processes may share a library.

    >>> import graphlode
    >>> library = graphlode.Library()
    >>> network = library.add(graphlode.load("paper-example"), "My copy")
    >>> [(entry["name"], entry["nodes"]) for entry in library.list()]
    [('My copy', 13)]
    >>> library.delete("my copy")
    """

    def __init__(self, folder: str | os.PathLike[str] | None = None) -> None:
        chosen = folder or os.environ.get("GRAPHLODE_HOME") or user_data_path("graphlode", appauthor=False)
        self.folder = Path(chosen).expanduser().absolute()
        self._networks = self.folder / "networks"
        self._scratch = self._networks / ".unfinished"

    def __repr__(self) -> str:
        return f"Library({str(self.folder)!r})"

    def __contains__(self, name: object) -> bool:
        return isinstance(name, str) and self._locate(name) is not None

    def list(self) -> builtins.list[dict[str, Any]]:
        """Each network's `name`, `nodes`, `edges`, `bytes`, `created` and any `error`, by name."""
        with suppress(OSError):  # A Timeout is one: a change is under way.
            if self._scratch.exists():
                with self._lock().acquire(timeout=0):
                    self._tidy()
        return sorted(map(self._entry, self._stores()), key=lambda entry: entry["name"].casefold())

    def check_name(self, name: str, *, replace: bool = False) -> str:
        """The name without spaces around it, if `add` would accept it."""
        if not isinstance(name, str) or not (name := name.strip()):
            raise DataError("A network needs a name.")
        if len(name) > _LONGEST_NAME:
            raise DataError(f"A network's name may have {_LONGEST_NAME} characters, not {len(name):,}.")
        if any(unicodedata.category(character) in ("Cc", "Cs", "Zl", "Zp") for character in name):
            raise DataError(f"The name {name!r} holds a line break or another control character.")
        if _is_bundled(name):
            raise DataError(f"{name!r} is the name of a bundled network. Choose another.")
        if not replace and name in self:
            raise DataError(
                f"The library already has a network named {name!r}. Choose another name, or replace it."
            )
        return name

    def add(
        self, network: Network, name: str, *, replace: bool = False, control: Control | None = None
    ) -> Network:
        """Store a network with its indexes, wholly or not at all, and give it that name."""
        name = self.check_name(name, replace=replace)
        if not isinstance(network, Network):
            raise DataError(f"The library stores what graphlode.load returns, not {type(network).__name__}.")
        with self._changing(f"{name!r} cannot be stored", control):
            self.check_name(name, replace=replace)
            self._store(network, name, datetime.now(UTC).isoformat(timespec="seconds"), control)
        network.name = name
        return network

    def open(self, name: str, *, control: Control | None = None) -> Network:
        """Check a stored network and map it into memory."""
        store = self._find(name)
        with self._reading(store, name):
            manifest = read_manifest(store)
            try:
                network = read_network(store / manifest["data"], manifest, stored_name(store), control)
            except (Damaged, FileNotFoundError):
                if read_manifest(self._find(name)) == manifest:
                    raise
                return self.open(name, control=control)  # It was replaced meanwhile.
        if manifest["index_version"] < stored.INDEX_VERSION:
            self._keep_new_index(network, store, manifest, control)
        return network

    def rename(self, name: str, new_name: str) -> None:
        """Give a stored network another name."""
        self._find(name)
        with self._changing(f"{name!r} cannot be renamed"):
            store = self._find(name)
            new_name = self.check_name(
                new_name, replace=isinstance(new_name, str) and self._locate(new_name) == store
            )
            with self._reading(store, name):
                manifest = read_manifest(store)
            write_manifest(store, manifest | {"names": [new_name, stored_name(store)]})
            store.rename(self._networks / folder_name(new_name))

    def delete(self, name: str) -> None:
        """Remove a stored network, even a damaged one. Whoever has it open can go on using it."""
        self._find(name)
        with self._changing(f"{name!r} cannot be deleted"):
            self._find(name).rename(self._scratch / secrets.token_hex(8))

    def _stores(self) -> builtins.list[Path]:
        return [path for path in self._networks.glob("[!.]*") if path.is_dir()]

    def _locate(self, name: str) -> Path | None:
        wanted = folder_name(name), name
        return next((store for store in self._stores() if store.name in wanted), None)

    def _find(self, name: str) -> Path:
        if store := self._locate(str(name)):
            return store
        if _is_bundled(str(name)):
            raise DataError(
                f"{name!r} is bundled with Graphlode. It is not in the library, and cannot be changed."
            )
        names = sorted(map(stored_name, self._stores()))
        offer = suggest(str(name), names) if names else "It is empty."
        raise DataError(f"The library has no network named {name!r}. {offer}")

    def _entry(self, store: Path) -> dict[str, Any]:
        name = stored_name(store)
        entry = {"name": name, "nodes": 0, "edges": 0, "bytes": 0, "created": "", "error": None}
        try:
            with self._reading(store, name):
                manifest = read_manifest(store)
                entry |= {key: manifest[key] for key in ("nodes", "edges", "created")}
                entry["bytes"] = sum(file["bytes"] for file in manifest["files"].values())
                check_sizes(store / manifest["data"], manifest)
        except DataError as error:
            entry["error"] = str(error)
        return entry

    def _store(self, network: Network, name: str, created: str, control: Control | None) -> None:
        data = secrets.token_hex(8)
        draft, store = self._scratch / data, self._networks / folder_name(name)
        (draft / data).mkdir(parents=True)
        contents = write_network(network, draft / data, control)
        manifest = {"names": [name], "created": created, "data": data, **contents}
        checkpoint(control, "Adding it to the library", 1.0)
        if store.exists():
            (draft / data).rename(store / data)
            write_manifest(store, manifest)
        else:
            write_manifest(draft, manifest)
            draft.rename(store)

    def _keep_new_index(
        self, network: Network, store: Path, manifest: Manifest, control: Control | None
    ) -> None:
        """Spare the next opening the rebuild. A library that cannot be written still opens."""
        with suppress(DataError, Damaged, TooNew), self._changing("", control):
            if read_manifest(store) == manifest:
                self._store(network, network.name, manifest["created"], control)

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

    def _lock(self) -> FileLock:
        return FileLock(self._networks / ".lock")

    @contextmanager
    def _changing(self, failure: str, control: Control | None = None) -> Iterator[None]:
        try:
            self._networks.mkdir(parents=True, exist_ok=True)
            lock = self._lock()
            while True:
                with suppress(Timeout):
                    lock.acquire(timeout=0.1)
                    break
                checkpoint(control, "Waiting for another change to the library")
            try:
                self._tidy()
                self._scratch.mkdir(exist_ok=True)
                yield
            finally:
                self._tidy()
                lock.release()
        except (OSError, pl.exceptions.PolarsError) as error:
            raise DataError(
                f"{failure} in {self.folder}: {cause(error)}. The library is as it was."
            ) from error

    def _tidy(self) -> None:
        """Remove unfinished work, and the data of replaced networks. Call it with the lock held."""
        for store in self._stores():
            with suppress(Damaged, TooNew, OSError):
                current = read_manifest(store)["data"]
                for path in store.iterdir():
                    if path.is_dir() and path.name != current:
                        shutil.rmtree(path, ignore_errors=True)
        shutil.rmtree(self._scratch, ignore_errors=True)
