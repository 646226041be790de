"""The library's folders, and how a change to them takes effect.

Each change is prepared out of sight and takes effect by one rename, under a lock. Whatever a killed
process leaves half made is therefore never seen, and the next holder of the lock clears it away.

Windows lets nobody move or delete a file that some process has mapped. There a store that is in use is
marked as removed instead, and its files are cleared away once they are free.
"""

import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from graphlode.control import Control, checkpoint
from graphlode.library.files import Damaged, durable
from graphlode.library.manifest import (
    Manifest,
    TooNew,
    folder_name,
    read_manifest,
    stored_name,
    write_manifest,
)

_REMOVED = "removed"


class Folders:
    """One folder a store, which holds its manifest and a folder of data. Change them inside `locked`."""

    def __init__(self, root: Path) -> None:
        self._root = root
        self._scratch = root / ".unfinished"

    def stores(self) -> list[Path]:
        return [folder for folder in self._all() if not (folder / _REMOVED).exists()]

    @contextmanager
    def locked(self, control: Control | None = None) -> Iterator[None]:
        self._root.mkdir(parents=True, exist_ok=True)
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

    def tidy_if_free(self) -> None:
        with suppress(OSError):  # A Timeout is one: a change is under way.
            if self._scratch.exists() or len(self.stores()) < len(self._all()):
                with self._lock().acquire(timeout=0):
                    self._tidy()

    def draft(self) -> Path:
        """An empty folder for a store's data, out of sight."""
        name = secrets.token_hex(8)
        (self._scratch / name / name).mkdir(parents=True)
        return self._scratch / name / name

    def install(self, data: Path, manifest: Manifest) -> None:
        """Make a draft the store of the manifest's first name, in place of any other."""
        store = self._root / folder_name(manifest["names"][0])
        if store.exists():
            data.rename(store / data.name)
            write_manifest(store, manifest)
            (store / _REMOVED).unlink(missing_ok=True)
        else:
            write_manifest(data.parent, manifest)
            data.parent.rename(store)

    def rename(self, store: Path, name: str, manifest: Manifest) -> None:
        renamed, target = manifest | {"names": [name, stored_name(store)]}, self._root / folder_name(name)
        write_manifest(store, renamed)
        if target == store:
            return
        if not target.exists():  # Else a removed store of that name is still in use.
            with suppress(PermissionError):
                store.rename(target)
                return
        data = self.draft()
        for file in manifest["files"]:
            with (store / manifest["data"] / file).open("rb") as original, durable(data / file) as copy:
                shutil.copyfileobj(original, copy)
        self.install(data, renamed | {"data": data.name})
        self.remove(store)

    def remove(self, store: Path) -> None:
        try:
            store.rename(self._scratch / secrets.token_hex(8))
        except PermissionError:
            (store / _REMOVED).touch()

    def _all(self) -> list[Path]:
        return [path for path in self._root.glob("[!.]*") if path.is_dir()]

    def _lock(self) -> FileLock:
        return FileLock(self._root / ".lock")

    def _tidy(self) -> None:
        """Clear away unfinished work, removed stores and the data of replaced networks."""
        for store in self._all():
            with suppress(Damaged, TooNew, OSError):
                if (store / _REMOVED).exists():
                    self._scratch.mkdir(exist_ok=True)
                    store.rename(self._scratch / secrets.token_hex(8))
                    continue
                current = read_manifest(store)["data"]
                for path in store.iterdir():
                    if path.is_dir() and path.name != current:
                        shutil.rmtree(path, ignore_errors=True)
        shutil.rmtree(self._scratch, ignore_errors=True)
