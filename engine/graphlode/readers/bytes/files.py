"""Finding the plain files inside whatever was given: a file, a folder, or an archive."""

from __future__ import annotations

import bz2
import gzip
import lzma
import os
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory
from typing import Any, TypeVar

from graphlode.control import Control, checkpoint
from graphlode.errors import DataError, suggest
from graphlode.readers import limits
from graphlode.readers.bytes.members import data_members

Item = TypeVar("Item")

CHUNK_BYTES = 2**22
PREVIEW_BYTES = 6 * 2**20
"""A preview reads a text table of up to this size whole, and the start of a larger one."""
PREVIEW_ROWS = 200_000
_COMPRESSED: dict[bytes, Callable[[Path], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh91AY": bz2.open,
    b"\xfd7zXZ": lzma.open,
}
_PACKED_SUFFIXES = {".gz", ".gzip", ".bz2", ".xz"}
_DAMAGE = (OSError, EOFError, ValueError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, tarfile.TarError)


class Workspace:
    """Scratch files for one load. Their names are numbers, never anything from the input."""

    def __init__(self, control: Control | None = None, *, previewing: bool = False) -> None:
        self.control = control
        self.previewing = previewing
        self.cut_short = False
        """A preview read only the start of some table."""
        self.unpacked_bytes = 0
        self.decompressed: dict[Path, Path] = {}
        """An archive may be named once for each of its members."""
        self.passed_over: list[str] = []
        """The names of the files that are not data."""
        self.loose_header: tuple[list[str], str] | None = None
        """A header in a file of its own and its delimiter, for the files that follow it."""
        self._folder: TemporaryDirectory[str] | None = None
        self._files = 0

    def new_path(self) -> Path:
        self._folder = self._folder or TemporaryDirectory(prefix="graphlode-", ignore_cleanup_errors=True)
        self._files += 1
        return Path(self._folder.name, str(self._files))

    def close(self) -> None:
        if self._folder:
            self._folder.cleanup()


@dataclass(frozen=True)
class File:
    path: Path
    name: str
    """What messages call it."""
    workspace: Workspace
    member: str | None = None

    @property
    def suffix(self) -> str:
        """The extension under any for compression."""
        suffixes = PurePosixPath(self.name.lower()).suffixes
        return next((suffix for suffix in reversed(suffixes) if suffix not in _PACKED_SUFFIXES), "")

    @property
    def title(self) -> str:
        """Its own name without extensions. Spark's `part-00000-...` has that of its folder."""
        name = PurePosixPath(self.name).name
        folders = [part for part in PurePosixPath(self.member or "").parts[:-1] if "=" not in part]
        if folders and re.match(r"part[-_][0-9]", name):
            return folders[-1]
        return name[: name.lower().rindex(self.suffix)] if self.suffix else name

    def head(self, size: int) -> bytes:
        with self.path.open("rb") as stream:
            return stream.read(size)

    def check_size(self, limit: int, kind: str = "a file") -> None:
        size = self.path.stat().st_size
        if size > limit:
            raise DataError(
                f"{self.name} holds {limits.size_text(size)}, "
                f"and the limit for {kind} is {limits.size_text(limit)}."
            )

    def checkpoint(self, fraction: float | None = None) -> None:
        checkpoint(self.workspace.control, f"Reading {self.name}", fraction)

    def numbered(self, items: Iterable[Item]) -> Iterator[tuple[int, Item]]:
        """Its lines or records with their numbers from 1, and a checkpoint now and then."""
        for number, item in enumerate(items, 1):
            if not number % 2**16:
                self.checkpoint()
            yield number, item


def plain_files(path: Path, name: str, member: str | None, workspace: Workspace) -> list[File]:
    if not path.exists():
        raise DataError(f"There is no file {str(path)!r}.{_nearby(path)}")
    if path.is_dir():
        return _folder_files(File(path, name or str(path), workspace), member)
    file = File(path, name, workspace)
    if not path.is_file():  # A pipe can be read only once.
        with path.open("rb") as stream:
            file = replace(file, path=_copied(stream, file, limits.FILE_BYTES))
    file.check_size(limits.FILE_BYTES)
    return list(_unpacked(file, member, file.path.stat().st_size, 0))


def _folder_files(folder: File, member: str | None) -> list[File]:
    """Links to other folders are not followed, and hidden folders are not entered."""
    names: list[str] = []
    for visited, (place, folders, files) in enumerate(os.walk(folder.path)):
        folders[:] = [name for name in folders if not name.startswith(".")]
        paths = (Path(place, name) for name in files)
        names += [path.relative_to(folder.path).as_posix() for path in paths if path.is_file()]
        if max(len(names), visited) > limits.ARCHIVE_MEMBERS:
            break
    found: list[File] = []
    for name in _chosen(folder, sorted(names), member):
        file = File(folder.path / name, f"{folder.name}/{name}", folder.workspace, name)
        file.check_size(limits.FILE_BYTES)
        found += _unpacked(file, member, file.path.stat().st_size, 0)
    return found


def _nearby(path: Path) -> str:
    try:
        offer = suggest(path.name, (other.name for other in islice(path.parent.iterdir(), 2000)), 1)
    except OSError:
        return ""
    return f" {offer}" if offer.startswith("Did") else ""


def _unpacked(file: File, member: str | None, packed_size: int, depth: int) -> Iterator[File]:
    head = file.head(512)
    if head.startswith(b"BZh") and head[4:7] == b"1AY":
        head = b"BZh91AY"  # The fourth byte is the block size.
    opener = next((opener for magic, opener in _COMPRESSED.items() if head.startswith(magic)), None)
    zipped = head.startswith((b"PK\x03\x04", b"PK\x05\x06"))
    try:
        if opener:
            if file.path not in file.workspace.decompressed:
                with opener(file.path) as stream:
                    file.workspace.decompressed[file.path] = _copied(stream, file, packed_size)
            inner = [replace(file, path=file.workspace.decompressed[file.path])]
        elif head[257:263] in (b"ustar\0", b"ustar ") and b"\0" in head:
            inner = _tar_members(file, member, packed_size)
        elif zipped and not _is_workbook(file):
            inner = _zip_members(file, member, packed_size)
        else:
            yield file
            return
    except (*_DAMAGE, RuntimeError) as error:  # zipfile raises RuntimeError for a password.
        raise DataError(f"{file.name} cannot be unpacked: {error}.") from error
    if depth >= limits.ARCHIVE_DEPTH:
        raise DataError(f"{file.name} is packed more than {limits.ARCHIVE_DEPTH} times, which is the limit.")
    for each in inner:
        yield from _unpacked(each, member, packed_size, depth + 1)


def _is_workbook(file: File) -> bool:
    with zipfile.ZipFile(file.path) as archive:
        return bool({"xl/workbook.xml", "xl/workbook.bin", "content.xml"} & set(archive.namelist()))


def _zip_members(file: File, member: str | None, packed_size: int) -> list[File]:
    with zipfile.ZipFile(file.path) as archive:
        sizes = {entry.filename: entry.file_size for entry in archive.infolist() if not entry.is_dir()}
        chosen = _chosen(file, list(sizes), member)
        check_unpacked(file, sum(sizes[name] for name in chosen), packed_size)
        return [_extracted(archive.open(name), file, name, packed_size) for name in chosen]


def _tar_members(file: File, member: str | None, packed_size: int) -> list[File]:
    with tarfile.open(file.path, "r:") as archive:
        names = [entry.name for entry in islice(archive, 2 * limits.ARCHIVE_MEMBERS) if entry.isfile()]
        chosen = _chosen(file, names, member)
        return [_extracted(archive.extractfile(name), file, name, packed_size) for name in chosen]


def _chosen(file: File, names: list[str], member: str | None) -> list[str]:
    if len(names) > limits.ARCHIVE_MEMBERS:
        raise DataError(f"{file.name} holds more than {limits.ARCHIVE_MEMBERS:,} files, which is the limit.")
    if member is not None and file.member:  # An archive inside another: `inner.zip/edges.csv`.
        member = member[len(file.member) + 1 :] if member.startswith(f"{file.member}/") else None
    if member is not None:
        chosen = [
            name
            for name in names
            if member in (name, PurePosixPath(name).name) or member.startswith(f"{name}/")
        ]
        if not chosen:
            raise DataError(f"{file.name} holds no file {member!r}. {suggest(member, names)}")
        return chosen
    chosen, passed = data_members(names)
    if not chosen:
        raise DataError(f"{file.name} holds no data file.")
    file.workspace.passed_over += [f"{file.name}/{name}" for name in passed]
    return chosen


def _extracted(stream: Any, archive: File, member: str, packed_size: int) -> File:
    with stream:
        path = _copied(stream, archive, packed_size)
    return File(
        path, f"{archive.name}/{member}", archive.workspace, "/".join(filter(None, (archive.member, member)))
    )


def _copied(stream: Any, file: File, packed_size: int) -> Path:
    path, size = file.workspace.new_path(), 0
    only_start = file.workspace.previewing and file.suffix in (".csv", ".tsv", ".txt")
    with path.open("wb") as copy:
        while chunk := stream.read(CHUNK_BYTES):
            file.checkpoint()
            size += len(chunk)
            check_unpacked(file, size, packed_size)
            copy.write(chunk)
            if only_start and size > PREVIEW_BYTES:
                break
    file.workspace.unpacked_bytes += size
    return path


def check_unpacked(file: File, size: int, packed_size: int) -> None:
    """Refuse `size` more unpacked bytes if they pass a limit."""
    if file.workspace.unpacked_bytes + size > limits.UNPACKED_BYTES:
        limit = limits.size_text(limits.UNPACKED_BYTES)
        raise DataError(f"{file.name} unpacks to more than {limit}, which is the limit.")
    if size > max(limits.RATIO_FREE_BYTES, limits.PACKING_RATIO * packed_size):
        raise DataError(
            f"{file.name} unpacks to more than {limits.PACKING_RATIO} times its size, which is the limit. "
            "If it is genuine, unpack it first."
        )
