"""What `Network.connect` returns."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Any, Literal

from graphlode.errors import QueryError
from graphlode.pattern.model import MAX_NODES, MIN_NODES, Pattern, PatternEdge, PatternNode
from graphlode.results import Edge, edges_to_networkx

if TYPE_CHECKING:
    import networkx as nx

Role = Literal["query", "backbone", "support"]


class BudgetError(QueryError):
    """The budget is too small to join the entities. `smallest` is the least that works."""

    def __init__(self, message: str, smallest: int = 0) -> None:
        super().__init__(message)
        self.smallest = smallest


@dataclass(slots=True)
class ConnectionNode:
    id: str
    name: str
    type: str
    role: Role
    score: float
    """The chance that a walk from the backbone back to it passes here, relative to the answer's highest."""


@dataclass(slots=True)
class ConnectionPath:
    """A path from one entity to another. `nodes` are ids."""

    nodes: list[str]
    edges: list[Edge]
    strength: float
    """The geometric mean of the chances that a walk follows it from each end."""
    text: str


@dataclass
class Connection:
    """The entities in the order given, then the rest of the backbone, then the supporting nodes by score.

    Each edge's `score` is its strength. `backbone` holds those of the `edges` that make the tree.
    """

    nodes: list[ConnectionNode]
    edges: list[Edge]
    backbone: list[Edge]
    paths: list[ConnectionPath]
    directed: bool
    """The data declares its edges' directions."""
    stats: dict[str, Any]

    def to_dict(self) -> dict[str, Any]:
        in_tree = {edge.number for edge in self.backbone}
        return {
            "nodes": [asdict(node) for node in self.nodes],
            "edges": [
                edge.to_dict() | {"strength": edge.score, "backbone": edge.number in in_tree}
                for edge in self.edges
            ],
            "paths": [
                {"nodes": path.nodes, "strength": path.strength, "text": path.text} for path in self.paths
            ],
            "stats": self.stats,
        }

    def to_networkx(self) -> nx.MultiDiGraph | nx.MultiGraph:
        """The nodes and edges; a directed graph unless no edge has a direction."""
        graph = edges_to_networkx(self.edges)
        for node in self.nodes:
            graph.add_node(node.id, name=node.name, type=node.type, role=node.role, score=node.score)
        return graph

    def to_pattern(self, ids: Iterable[str] | None = None) -> Pattern:
        """The types and labels of the answer, or of its part on these nodes, as a pattern for `match`.

        Its variables are a, b, c and so on, along a depth-first walk from the first entity in it.
        """
        import networkx as nx

        known = [node.id for node in self.nodes]
        wanted = set(known if ids is None else ids)
        if outside := wanted.difference(known):
            raise QueryError(f"{min(outside, key=repr)!r} is not the id of a node in this answer.")
        if not MIN_NODES <= len(wanted) <= MAX_NODES:
            raise QueryError(
                f"A pattern has {MIN_NODES} to {MAX_NODES} nodes, and this part has {len(wanted)}. "
                "Choose another part of the answer."
            )
        among = [edge for edge in self.edges if edge.source in wanted and edge.target in wanted]
        graph = nx.Graph()
        graph.add_nodes_from(id for id in known if id in wanted)
        graph.add_edges_from((edge.source, edge.target) for edge in among)
        if not nx.is_connected(graph):
            raise QueryError("The chosen nodes are not joined to each other. Add the nodes between them.")
        variable = {id: chr(ord("a") + place) for place, id in enumerate(nx.dfs_preorder_nodes(graph))}
        types = {node.id: node.type for node in self.nodes}
        among.sort(key=lambda edge: sorted((variable[edge.source], variable[edge.target]), reverse=True))
        edges = [
            PatternEdge(
                variable[edge.source],
                variable[edge.target],
                directed=edge.directed and self.directed,
                labels=() if edge.label is None else (edge.label,),
            )
            for edge in among
        ]
        return Pattern(tuple(PatternNode(name, (types[id],)) for id, name in variable.items()), tuple(edges))
