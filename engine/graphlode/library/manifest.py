"""A stored network's manifest. Replacing this one file is what makes a change take effect."""

import hashlib
import json
import unicodedata
import zlib
from collections.abc import Mapping
from pathlib import Path
from typing import NotRequired, cast

from graphlode.library.files import Damaged, Place, Seal, durable
from graphlode.network.facts import EdgeFacts, NodeFacts
from graphlode.network.tables import ReportFields

VERSION = 2
_FILE = "manifest.json"


class Contents(NodeFacts, EdgeFacts):
    """What a manifest says about the network and its files."""

    nodes: int
    edges: int
    type_names: list[str]
    label_names: list[str]
    direction_declared: bool
    weighted: bool
    edge_rows: int
    self_loops: int
    report: ReportFields
    index_version: int
    arrays: dict[str, dict[str, Place]]
    """By the name of a `.bin` file, where each of its arrays stands."""
    files: dict[str, Seal]


class Manifest(Contents):
    version: int
    names: list[str]
    """The name, and after a rename the one before. `stored_name` tells which holds."""
    created: str
    data: str
    """The name of the folder that holds the files."""
    crc32: NotRequired[int]
    """That of all the rest. It is added when the manifest is written."""


class TooNew(Exception):
    """Holds the version of a store that a later release wrote."""


def folder_name(name: str) -> str:
    """The same for names that differ only in letter case or in how their accents are composed."""
    folded = unicodedata.normalize("NFC", name.strip().casefold())
    return hashlib.sha256(folded.encode(errors="surrogatepass")).hexdigest()[:20]


def write_manifest(folder: Path, manifest: Manifest) -> None:
    manifest = manifest | {"crc32": _checksum(manifest)}
    draft = folder / "manifest.new"
    try:
        with durable(draft) as stream:
            stream.write(json.dumps(manifest, indent=1).encode())
        draft.replace(folder / _FILE)
    finally:
        draft.unlink(missing_ok=True)


def read_manifest(folder: Path) -> Manifest:
    manifest = _parsed(folder)
    if not manifest:
        raise Damaged(f"{_FILE} is {'not readable' if (folder / _FILE).exists() else 'missing'}")
    if isinstance(version := manifest.get("version"), int) and version > VERSION:
        raise TooNew(version)
    if manifest.get("crc32") != _checksum(manifest):
        raise Damaged(f"{_FILE} has changed since it was written")
    return cast(Manifest, manifest)  # The checksum shows that `write_manifest` wrote it.


def stored_name(folder: Path) -> str:
    """Even a damaged store needs a name, to be deleted by: failing its own, it has its folder's."""
    names = _parsed(folder).get("names")
    # A rename that was cut short leaves two names, and the folder shows which one holds.
    for name in names if isinstance(names, list) else ():
        if isinstance(name, str) and folder_name(name) == folder.name:
            return name
    return folder.name


def _parsed(folder: Path) -> dict[str, object]:
    try:
        manifest = json.loads((folder / _FILE).read_bytes())
    except (OSError, ValueError, RecursionError):
        return {}
    return manifest if isinstance(manifest, dict) else {}


def _checksum(manifest: Mapping[str, object]) -> int:
    content = {key: value for key, value in manifest.items() if key != "crc32"}
    return zlib.crc32(json.dumps(content, sort_keys=True).encode())
