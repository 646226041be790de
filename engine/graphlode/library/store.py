"""One network as files: raw arrays that are mapped into memory, and Arrow tables."""

import mmap
import os
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
import polars as pl
from numpy.typing import NDArray

from graphlode.api import Network
from graphlode.compiled import spread
from graphlode.control import Control, checkpoint
from graphlode.index import stored
from graphlode.network.graph import Graph
from graphlode.network.tables import Report

Contents = dict[str, Any]
"""What the manifest says about the files."""

_ARRAYS = ("type_starts", "source", "target", "weight", "directed", "label", "list_types", "list_starts")
_FACTS = ("direction_declared", "weighted", "edge_rows", "self_loops")
_ATTRIBUTES = ("node_attributes", "edge_attributes")
_ALIGNMENT = 64
_BLOCK_BYTES = 2**26


class Damaged(Exception):
    """Says what is wrong with a store."""


def write_network(network: Network, folder: Path, control: Control | None) -> Contents:
    graph = network._graph
    network.build_index(control=control)
    frames = {"nodes": pl.DataFrame({"id": graph.ids, "name": graph.names})}
    frames |= {name: getattr(graph, name) for name in _ATTRIBUTES if getattr(graph, name).width}
    for name, frame in frames.items():
        checkpoint(control, "Storing the tables")
        with durable(folder / f"{name}.arrow") as stream:
            frame.write_ipc(stream)
    arrays = {
        "graph": _write_arrays({name: getattr(graph, name) for name in _ARRAYS}, folder, "graph", control),
        "index": _write_arrays(stored.index_arrays(network._indexes), folder, "index", control),
    }
    return {
        "nodes": graph.node_count,
        "edges": graph.edge_count,
        "type_names": graph.type_names,
        "label_names": graph.label_names,
        **{name: getattr(graph, name) for name in _FACTS},
        "report": asdict(graph.report),
        "index_version": stored.INDEX_VERSION,
        "arrays": arrays,
        "files": {
            path.name: {"bytes": path.stat().st_size, "crc32": _checksums(path, control)}
            for path in sorted(folder.iterdir())
        },
    }


def read_network(folder: Path, contents: Contents, name: str, control: Control | None) -> Network:
    """The search reads these arrays without bounds checks, so every byte is checked first."""
    check_sizes(folder, contents)
    for file, expected in contents["files"].items():
        if _checksums(folder / file, control) != expected["crc32"]:
            raise Damaged(f"{file} has changed since it was written")

    def frame(name: str) -> pl.DataFrame:
        if f"{name}.arrow" not in contents["files"]:
            return pl.DataFrame()
        with (folder / f"{name}.arrow").open("rb") as stream:
            return pl.read_ipc(stream).rechunk()

    nodes = frame("nodes")
    members: dict[str, Any] = _read_arrays(folder, "graph", contents)
    members |= {name: frame(name) for name in _ATTRIBUTES} | {name: contents[name] for name in _FACTS}
    graph = Graph(
        ids=nodes["id"],
        names=nodes["name"],
        type_names=tuple(contents["type_names"]),
        label_names=tuple(contents["label_names"]),
        report=Report(**contents["report"]),
        **members,
    )
    network = Network(graph, name=name)
    if contents["index_version"] == stored.INDEX_VERSION:
        stored.restore_index(network._indexes, _read_arrays(folder, "index", contents))
    network.build_index(control=control)
    return network


def check_sizes(folder: Path, contents: Contents) -> None:
    for file, expected in contents["files"].items():
        if not (folder / file).is_file():
            raise Damaged(f"{file} is missing")
        if (size := (folder / file).stat().st_size) != expected["bytes"]:
            raise Damaged(f"{file} has {size:,} bytes instead of {expected['bytes']:,}")


@contextmanager
def durable(path: Path) -> Iterator[BinaryIO]:
    """A new file that is on the disk when the block ends."""
    with path.open("wb") as stream:
        yield stream
        stream.flush()
        os.fsync(stream.fileno())


def _write_arrays(
    arrays: Mapping[str, NDArray[Any]], folder: Path, group: str, control: Control | None
) -> dict[str, Any]:
    places = {}
    total = sum(array.nbytes + _ALIGNMENT for array in arrays.values())
    with durable(folder / f"{group}.bin") as stream:
        for name, array in arrays.items():
            dtype = np.lib.format.dtype_to_descr(array.dtype)
            places[name] = {"dtype": dtype, "shape": array.shape, "offset": stream.tell()}
            raw = array.ravel().view(np.uint8)
            for start in range(0, len(raw), _BLOCK_BYTES):
                checkpoint(control, f"Storing the {group}", stream.tell() / total)
                stream.write(raw[start : start + _BLOCK_BYTES].data)
            stream.write(bytes(-len(raw) % _ALIGNMENT))
    return places


def _read_arrays(folder: Path, group: str, contents: Contents) -> dict[str, NDArray[Any]]:
    mapped = _mapped(folder / f"{group}.bin")
    return {
        name: np.frombuffer(
            mapped,
            np.lib.format.descr_to_dtype(place["dtype"]),
            np.prod(place["shape"], dtype=int),
            place["offset"],
        ).reshape(place["shape"])
        for name, place in contents["arrays"][group].items()
    }


def _mapped(path: Path) -> memoryview:
    with path.open("rb") as stream:
        return memoryview(
            mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_READ) if path.stat().st_size else b""
        )


def _checksums(path: Path, control: Control | None) -> list[int]:
    """One for each block, so that several cores can share a file."""
    size = path.stat().st_size

    def checksum(start: int) -> int:
        checkpoint(control, "Checking the stored files", start / size)
        value, piece = 0, memoryview(bytearray(min(size, 2**20)))
        with path.open("rb", buffering=0) as stream:
            stream.seek(start)
            while (left := start + _BLOCK_BYTES - stream.tell()) and (count := stream.readinto(piece[:left])):
                value = zlib.crc32(piece[:count], value)
        return value

    return spread(checksum, range(0, size, _BLOCK_BYTES))


def cause(error: Exception) -> str:
    """Why reading or writing failed, in a few words."""
    return (
        (getattr(error, "strerror", None) or str(error) or type(error).__name__).splitlines()[0].rstrip(".")
    )
