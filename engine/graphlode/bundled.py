"""The networks that come with Graphlode.

Each is a folder with `about.toml`, `nodes.parquet` and `edges.parquet`. A column that `Tables` does not
name is an attribute. The tables are already clean, so they skip the readers and their guessing.
"""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

import polars as pl

from graphlode.api import Network
from graphlode.control import Control, checkpoint
from graphlode.errors import DataError, suggest
from graphlode.network.build import build_graph
from graphlode.network.tables import Report, Tables

_NODE_COLUMNS = ("id", "type", "name")
_EDGE_COLUMNS = ("source", "target", "label", "weight", "directed")


@dataclass(frozen=True)
class Example:
    """A question worth asking of a bundled network.

    `mode` names the method of `Network` that answers it and `options` are that method's keywords.
    `match` and `near` take the `pattern`; `like` and `connect` take the `ids`.
    """

    title: str
    pattern: str = ""
    mode: str = "match"
    options: Mapping[str, Any] = field(default_factory=dict)
    ids: tuple[str, ...] = ()


@dataclass(frozen=True)
class About:
    """What a bundled network holds, what its `weights` mean, and whom to `credit`."""

    name: str
    title: str
    description: str
    weights: str
    credit: str
    synthetic: bool
    examples: tuple[Example, ...]


def bundled_networks() -> list[About]:
    """The networks that `load` opens by name. The app opens on the first.

    >>> "paper-example" in [about.name for about in bundled_networks()]
    True
    """
    return list(_catalog().values())


def load_bundled(name: str, control: Control | None = None) -> Network:
    if name not in _catalog():
        raise DataError(f"There is no bundled network {name!r}. {suggest(name, _catalog())}")
    about = _catalog()[name]
    checkpoint(control, f"Reading {about.title}", 0.0)
    nodes, node_attributes = _read_table(name, "nodes", _NODE_COLUMNS)
    edges, edge_attributes = _read_table(name, "edges", _EDGE_COLUMNS)
    tables = Tables(
        edges=edges,
        nodes=nodes,
        edge_attributes=edge_attributes,
        node_attributes=node_attributes,
        direction_declared=True,
        report=Report(notes=[about.weights, about.credit]),
    )
    network = Network(build_graph(tables, control=control), name=name, about=about)
    network.build_index(control=control)
    return network


def _datasets_folder() -> Path:
    """Inside the package when installed from a wheel, and at the top of a checkout."""
    package = Path(__file__).resolve().parent
    return package / "_datasets" if (package / "_datasets").is_dir() else package.parents[1] / "datasets"


def _read_table(name: str, table: str, columns: tuple[str, ...]) -> tuple[pl.DataFrame, pl.DataFrame]:
    # As bytes, since polars would take brackets in the installation's path for a wildcard.
    frame = pl.read_parquet((_datasets_folder() / name / f"{table}.parquet").read_bytes())
    present = [column for column in columns if column in frame]
    return frame.select(present), frame.drop(present)


@cache
def _catalog() -> dict[str, About]:
    described = {
        path.parent.name: tomllib.loads(path.read_text(encoding="utf-8"))
        for path in _datasets_folder().glob("*/about.toml")
    }
    in_order = sorted(described, key=lambda name: described[name]["order"])
    return {name: _about(name, described[name]) for name in in_order}


def _about(name: str, fields: dict[str, Any]) -> About:
    prose = {key: " ".join(fields[key].split()) for key in ("title", "description", "weights", "credit")}
    examples = tuple(
        Example(
            **example | {"pattern": example.get("pattern", "").strip(), "ids": tuple(example.get("ids", ()))}
        )
        for example in fields["examples"]
    )
    return About(name=name, synthetic=fields.get("synthetic", False), examples=examples, **prose)
