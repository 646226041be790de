"""Holds dropped files until they are imported. A file's name is only ever shown, never made a path."""

from __future__ import annotations

import secrets
import shutil
import tempfile
import threading
import time
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO

from flask import Blueprint, Response, jsonify, request

import graphlode
from graphlode import GraphlodeError
from graphlode_app.page.importing.draft import Draft
from graphlode_app.server.child import ChildProcesses
from graphlode_app.server.jobs import Job
from graphlode_app.server.replies import body, refusing_routes

MAX_FILES = 100
MAX_NAME_LENGTH = 200
MAX_BATCHES = 32
IDLE_SECONDS = 2 * 3600
PIECE_BYTES = 8 * 2**20
_FOLDER_PREFIX = "graphlode-upload-"
_NEEDS_FILES = "An upload must list the name and size of each file."


@dataclass
class UploadedFile:
    name: str
    size: int
    path: Path

    @property
    def received(self) -> int:
        try:
            return self.path.stat().st_size
        except OSError:
            raise GraphlodeError(f"The server no longer has {self.name}. Drop it again.") from None


@dataclass
class Batch:
    """The files of one import."""

    folder: Path
    files: dict[int, UploadedFile] = field(default_factory=dict)
    draft: Draft = field(default_factory=Draft)
    job: Job[str] | None = None
    """The latest import of these files."""
    touched: float = field(default_factory=time.monotonic)
    next_number: int = 0


class Uploads:
    def __init__(self) -> None:
        self._batches: dict[str, Batch] = {}
        self._lock = threading.RLock()
        self.readers = ChildProcesses()
        """The server never reads an uploaded file itself."""

    def announce(self, key: str | None, files: list[tuple[str, int]]) -> tuple[str, list[int]]:
        """Make room for files of these names and sizes, in a new batch unless `key` names one."""
        with self._lock:
            self._discard_abandoned()
            _check_limits(files, len(self.batch(key).files) if key else 0)
            key = key or self._new_batch()
            batch = self.batch(key)
            numbers = list(range(batch.next_number, batch.next_number + len(files)))
            batch.next_number += len(files)
            for number, (name, size) in zip(numbers, files, strict=True):
                batch.files[number] = UploadedFile(_shown_name(name), size, batch.folder / str(number))
                batch.files[number].path.touch()
            return key, numbers

    def append(self, key: str, number: int, offset: int, piece: IO[bytes], length: int) -> None:
        file = self.batch(key).files.get(number)
        if file is None or offset != file.received or offset + length > file.size:
            raise GraphlodeError("A file arrived out of order or changed while it was sent. Drop it again.")
        try:
            with file.path.open("ab") as stored:
                shutil.copyfileobj(piece, stored)
        except OSError as error:
            raise GraphlodeError(f"{file.name} could not be kept: {error.strerror}.") from None

    def batch(self, key: str) -> Batch:
        with self._lock:
            batch = self._batches.get(key)
            if batch is None:
                raise GraphlodeError("The server no longer has these files. Drop them again.")
            batch.touched = time.monotonic()
            return batch

    def remove_file(self, key: str, number: int) -> None:
        if file := self.batch(key).files.pop(number, None):
            file.path.unlink(missing_ok=True)

    def discard(self, key: str) -> None:
        """Stop any import of the batch and delete its files."""
        with self._lock:
            batch = self._batches.pop(key, None)
        if batch is not None:
            if batch.job is not None:
                batch.job.stop()
            shutil.rmtree(batch.folder, ignore_errors=True)

    def discard_all(self) -> None:
        for key in list(self._batches):
            self.discard(key)
        self.readers.close()

    def _new_batch(self) -> str:
        if len(self._batches) >= MAX_BATCHES:
            raise GraphlodeError(f"{MAX_BATCHES} imports are open on this server. Close one and try again.")
        key = secrets.token_hex(16)
        self._batches[key] = Batch(Path(tempfile.mkdtemp(prefix=_FOLDER_PREFIX)))
        return key

    def _discard_abandoned(self) -> None:
        for key, batch in list(self._batches.items()):
            if time.monotonic() - batch.touched > IDLE_SECONDS:
                self.discard(key)
        # A server that was killed leaves its folders. Another live server's are younger than this.
        for folder in Path(tempfile.gettempdir()).glob(_FOLDER_PREFIX + "*"):
            with suppress(OSError):
                if time.time() - folder.stat().st_mtime > 12 * IDLE_SECONDS:
                    shutil.rmtree(folder)


def upload_routes(uploads: Uploads) -> Blueprint:
    """Files are announced first, so that one past a limit is refused before a byte of it is sent."""
    routes = refusing_routes("uploads")

    @routes.post("")
    def announce() -> Response:
        key, numbers = uploads.announce(*_announcement(body()))
        uploads.readers.prepare()
        return jsonify(batch=key, numbers=numbers, pieceBytes=PIECE_BYTES)

    @routes.put("/<key>/<int:number>")
    def append(key: str, number: int) -> tuple[str, int]:
        offset = request.args.get("offset", 0, type=int)
        uploads.append(key, number, offset, request.stream, request.content_length or 0)
        return "", 204

    @routes.delete("/<key>/<int:number>")
    def remove_file(key: str, number: int) -> tuple[str, int]:
        uploads.remove_file(key, number)
        return "", 204

    @routes.delete("/<key>")
    def discard(key: str) -> tuple[str, int]:
        uploads.discard(key)
        return "", 204

    return routes


def _announcement(announced: object) -> tuple[str | None, list[tuple[str, int]]]:
    match announced:
        case {"batch": str() | None as key, "files": [_, *_] as listed}:
            return key, list(map(_name_and_size, listed))
    raise GraphlodeError(_NEEDS_FILES)


def _name_and_size(file: object) -> tuple[str, int]:
    match file:
        case {"name": str(name), "size": int(size)} if size >= 0:
            return name, size
    raise GraphlodeError(_NEEDS_FILES)


def _check_limits(files: list[tuple[str, int]], already: int) -> None:
    if already + len(files) > MAX_FILES:
        raise GraphlodeError(f"One import takes up to {MAX_FILES} files. Put more than that in a zip file.")
    for name, size in files:
        if size > graphlode.MAX_FILE_BYTES:
            limit = size_text(graphlode.MAX_FILE_BYTES)
            raise GraphlodeError(f"{_shown_name(name)} is {size_text(size)}; the limit is {limit}.")
    total, free = sum(size for _, size in files), shutil.disk_usage(tempfile.gettempdir()).free
    if total > free:
        raise GraphlodeError(f"The files take {size_text(total)} and the server has {size_text(free)} free.")


def _shown_name(name: str) -> str:
    base = name.replace("\\", "/").rpartition("/")[2]
    # The end is kept, since the extension hints at the format.
    return "".join(filter(str.isprintable, base))[-MAX_NAME_LENGTH:].strip() or "file"


def size_text(size: int) -> str:
    for unit, scale in (("GB", 2**30), ("MB", 2**20), ("kB", 2**10)):
        if size >= scale:
            return f"{min(size, 2**80) / scale:,.1f} {unit}"
    return f"{size} bytes"
