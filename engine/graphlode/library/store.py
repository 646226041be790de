"""One network as files: arrays that are mapped into memory, and Arrow tables.

Version 2 adds the rows and their times. Whatever a store of version 1 lacks keeps the Graph's default.
"""

from pathlib import Path
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from graphlode.control import Control, checkpoint
from graphlode.index import stored
from graphlode.index.indexes import Indexes
from graphlode.library.files import check_files, durable, read_arrays, seal_files, write_arrays
from graphlode.library.manifest import Contents, Manifest
from graphlode.network.facts import EdgeFacts, NodeFacts, edge_facts, node_facts
from graphlode.network.graph import NO_LABEL, Graph
from graphlode.network.rows import Rows
from graphlode.network.tables import Report, ReportFields

_ARRAYS = ("type_starts", "source", "target", "weight", "list_types", "list_starts")
_ROW_ARRAYS = ("weight", "position", "starts", "line", "flipped", "no_weight")
_FRAMES = ("node_attributes", "edge_attributes", "node_written")
_FACTS = (
    *("direction_declared", "weighted", "edge_rows", "self_loops"),
    *NodeFacts.__annotations__,
    *EdgeFacts.__annotations__,
)
"""The keys of a manifest that a Graph takes as they are."""


def write_store(indexes: Indexes, folder: Path, control: Control | None) -> Contents:
    """Write a graph and its weight index, and return what the manifest says about them."""
    graph = indexes.graph
    indexes.metapaths("weight", 2, control)
    for name, frame in _frames(graph).items():
        checkpoint(control, "Storing the tables")
        with durable(folder / f"{name}.arrow") as stream:
            frame.write_ipc(stream)
    arrays = {
        "graph": write_arrays(_arrays(graph), folder, "graph", control),
        "index": write_arrays(stored.index_arrays(indexes), folder, "index", control),
    }
    report = graph.report
    return {
        "nodes": graph.node_count,
        "edges": graph.edge_count,
        "type_names": list(graph.type_names),
        "label_names": list(graph.label_names),
        "direction_declared": graph.direction_declared,
        "weighted": graph.weighted,
        "edge_rows": graph.edge_rows,
        "self_loops": graph.self_loops,
        **node_facts(graph),
        **edge_facts(graph),
        "report": ReportFields(notes=report.notes, warnings=report.warnings, counts=report.counts),
        "index_version": stored.INDEX_VERSION,
        "arrays": arrays,
        "files": seal_files(folder, control),
    }


def _frames(graph: Graph) -> dict[str, pl.DataFrame]:
    nodes = {"id": graph.ids, "name": graph.names, "labels": graph.node_labels}
    frames = {"nodes": pl.DataFrame({name: column for name, column in nodes.items() if column is not None})}
    frames |= {name: getattr(graph, name) for name in _FRAMES} | {"row_written": graph.rows.written}
    if graph.aliases is not None:
        frames["aliases"] = graph.aliases
    if graph.repeats:
        frames["row_attributes"] = graph.rows.attributes
    return {name: frame for name, frame in frames.items() if frame.width}


def _arrays(graph: Graph) -> dict[str, NDArray[Any]]:
    """Labels and directions are packed, which pays for the rows' positions."""
    arrays = {name: getattr(graph, name) for name in _ARRAYS} | {"directed_bits": np.packbits(graph.directed)}
    if graph.label_names:
        arrays["label"] = graph.label.astype(np.min_scalar_type(-len(graph.label_names)))
    if graph.kept_rows is not None:
        for name in _ROW_ARRAYS:
            array = getattr(graph.kept_rows, name)
            if array is not None and (graph.repeats or name != "weight"):
                arrays[f"row_{name}"] = array
    return arrays


def read_store(folder: Path, manifest: Manifest, control: Control | None) -> Indexes:
    """The search reads these arrays without bounds checks, so every byte is checked first."""
    check_files(folder, manifest["files"], control)
    indexes = Indexes(_read_graph(folder, manifest))
    if manifest["index_version"] == stored.INDEX_VERSION:
        stored.restore_index(indexes, read_arrays(folder, "index", manifest["arrays"]["index"]))
    return indexes


def _read_graph(folder: Path, manifest: Manifest) -> Graph:
    def frame(name: str) -> pl.DataFrame:
        if f"{name}.arrow" not in manifest["files"]:
            return pl.DataFrame()
        with (folder / f"{name}.arrow").open("rb") as stream:
            return pl.read_ipc(stream).rechunk()

    arrays, count = read_arrays(folder, "graph", manifest["arrays"]["graph"]), manifest["edges"]
    members: dict[str, Any] = {name: value for name, value in manifest.items() if name in _FACTS}
    members |= {name: arrays[name] for name in _ARRAYS} | {name: frame(name) for name in _FRAMES}
    rows = None
    if manifest["version"] == 1:
        directed, members["rows_lost"] = arrays["directed"], "merged_rows" in manifest["report"]["counts"]
    else:
        directed = np.unpackbits(arrays["directed_bits"], count=count).view(np.bool_)
    if "row_position" in arrays:
        rows = Rows(
            weight=arrays.get("row_weight", arrays["weight"]),
            position=arrays["row_position"],
            starts=arrays.get("row_starts"),
            line=arrays.get("row_line"),
            flipped=arrays.get("row_flipped"),
            no_weight=arrays.get("row_no_weight"),
            attributes=frame("row_attributes") if "row_starts" in arrays else members["edge_attributes"],
            written=frame("row_written"),
        )
    nodes, aliases, label = frame("nodes"), frame("aliases"), arrays.get("label")
    return Graph(
        ids=nodes["id"],
        names=nodes["name"],
        node_labels=nodes.get_column("labels", default=None),
        aliases=aliases if aliases.width else None,
        type_names=tuple(manifest["type_names"]),
        directed=directed,
        label=np.full(count, NO_LABEL, np.int32) if label is None else np.asarray(label, np.int32),
        label_names=tuple(manifest["label_names"]),
        report=Report(**manifest["report"]),
        kept_rows=rows,
        **members,
    )
