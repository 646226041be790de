"""The Network: the one object that users ask their questions of."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from graphlode.control import Control
from graphlode.network.graph import Graph

if TYPE_CHECKING:
    from graphlode.bundled import About


class Network:
    def __init__(self, graph: Graph, *, name: str = "", about: About | None = None) -> None:
        self._graph = graph
        self.name = name
        self.about = about

    def info(self) -> dict[str, Any]:
        """Counts of nodes, edges, types and labels, and how the data was read."""
        graph = self._graph
        label_counts = np.bincount(graph.label + 1, minlength=len(graph.label_names) + 1)[1:]
        return {
            "nodes": graph.node_count,
            "edges": graph.edge_count,
            "edge_rows": graph.edge_rows,
            "self_loops": graph.self_loops,
            "types": dict(zip(graph.type_names, np.diff(graph.type_starts).tolist(), strict=True)),
            "labels": dict(zip(graph.label_names, label_counts.tolist(), strict=True)),
            "directed": graph.direction_declared,
            "weighted": graph.weighted,
            "notes": list(graph.report.notes),
            "warnings": list(graph.report.warnings),
            "counts": dict(graph.report.counts),
        }

    def build_index(self, d: int = 2, *, measure: str = "weight", control: Control | None = None) -> dict[str, Any]:
        return {}
