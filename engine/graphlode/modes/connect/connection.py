"""What `Network.connect` returns."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, NotRequired, TypedDict

import polars as pl

from graphlode.dicts import EdgeDict
from graphlode.errors import QueryError
from graphlode.listing import Listing, json_value
from graphlode.pattern.model import MAX_NODES, MIN_NODES, Pattern, PatternEdge, PatternNode
from graphlode.plurals import counted
from graphlode.results import Edge, edges_to_networkx

if TYPE_CHECKING:
    import networkx as nx

Role = Literal["query", "backbone", "support"]


class BudgetError(QueryError):
    """The budget is too small to join the entities.

    Attributes
    ----------
    smallest : int
        The least budget that works.

    Examples
    --------
    >>> import graphlode
    >>> try:
    ...     graphlode.load("paper-example").connect(["3", "5"], budget=2)
    ... except graphlode.BudgetError as error:
    ...     error.smallest
    3
    """

    def __init__(self, message: str, smallest: int = 0) -> None:
        super().__init__(message)
        self.smallest = smallest


def too_small(budget: int, entities: int, smallest: int) -> BudgetError:
    return BudgetError(
        f"A budget of {budget} is too small to join these {entities} entities: "
        f"the smallest that works is {smallest}.",
        smallest,
    )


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


class ConnectionStats(TypedDict, total=False):
    """The work behind an answer. A finished answer has every key."""

    witnesses: str
    """What counted the evidence for an edge."""
    candidate_nodes: int
    candidate_edges: int
    """The size of the part of the network that was searched closely."""
    backbone_nodes: int
    backbone_shortened: bool
    """The strongest tree did not fit the budget, so a weaker one with fewer nodes stands in."""
    edges_left_out: int
    """Edges among the answer's nodes for which the picture had no room."""
    seconds: float


class NodeDict(TypedDict):
    id: str
    name: str
    type: str
    role: Role
    score: float


class PathDict(TypedDict):
    nodes: list[str]
    strength: float
    text: str
    times: NotRequired[list[str | float | None]]


class ConnectionDict(TypedDict):
    nodes: list[NodeDict]
    edges: list[EdgeDict]
    paths: list[PathDict]
    stats: ConnectionStats


@dataclass(repr=False)
class Connection(Listing[ConnectionPath]):
    """How some entities are related. Its length, items and table are those of its paths.

    Attributes
    ----------
    nodes : list
        The entities in the order given, then the rest of the backbone, then the supporting nodes. Each has
        `id`, `name`, `type`, `score` and a `role`: "query", "backbone" or "support".
    edges : list of Edge
        An edge's `score` is its strength. In order, each is one row, with its `time`.
    backbone : list of Edge
        Those of the `edges` that make the strongest tree.
    paths : list
        The strongest first. Each has `nodes` (ids), `edges`, `strength` and `text`.
    directed : bool
        Whether the directions of the edges mean something.
    stats : dict
        The work that was done, and what was left out.
    in_order : bool
        Whether the paths run forward in time.

    Examples
    --------
    >>> import graphlode
    >>> connection = graphlode.load("paper-example").connect(["3", "5"], budget=3)
    >>> connection
    <Connection: 3 nodes, 2 edges, 1 path>
    """

    nodes: list[ConnectionNode]
    edges: list[Edge]
    backbone: list[Edge]
    paths: list[ConnectionPath]
    directed: bool
    stats: ConnectionStats
    in_order: bool = False

    def _items(self) -> Sequence[ConnectionPath]:
        return self.paths

    def __repr__(self) -> str:
        counts = {"node": len(self.nodes), "edge": len(self.edges), "path": len(self.paths)}
        facts = (counted(count, noun) for noun, count in counts.items())
        return f"<Connection: {', '.join(facts)}>"

    def to_polars(self) -> pl.DataFrame:
        """A row for each path.

        Returns
        -------
        polars.DataFrame
            In order, it also has the `times` of each path.

        Examples
        --------
        >>> import graphlode
        >>> connection = graphlode.load("paper-example").connect(["3", "5"], budget=3)
        >>> connection.to_polars().columns
        ['rank', 'strength', 'text', 'nodes', 'names', 'weights']
        """
        names = {node.id: node.name for node in self.nodes}
        columns: dict[str, list[Any]] = {
            "rank": list(range(1, len(self) + 1)),
            "strength": [path.strength for path in self],
            "text": [path.text for path in self],
            "nodes": [path.nodes for path in self],
            "names": [[names[node] for node in path.nodes] for path in self],
            "weights": [[edge.weight for edge in path.edges] for path in self],
        }
        times = {"times": [[edge.time for edge in path.edges] for path in self]} if self.in_order else {}
        return pl.DataFrame(columns | times, strict=False)

    def to_dict(self) -> ConnectionDict:
        """The answer as the command line's JSON has it.

        Returns
        -------
        dict

        Examples
        --------
        >>> import graphlode
        >>> connection = graphlode.load("paper-example").connect(["3", "5"], budget=3)
        >>> list(connection.to_dict())
        ['nodes', 'edges', 'paths', 'stats']
        """

        def described(path: ConnectionPath) -> PathDict:
            fields = PathDict(nodes=path.nodes, strength=path.strength, text=path.text)
            return (
                fields | {"times": json_value([edge.time for edge in path.edges])}
                if self.in_order
                else fields
            )

        in_tree = {(edge.number, edge.time) for edge in self.backbone}
        return {
            "nodes": [
                NodeDict(id=node.id, name=node.name, type=node.type, role=node.role, score=node.score)
                for node in self.nodes
            ],
            "edges": [
                edge.to_dict() | {"strength": edge.score, "backbone": (edge.number, edge.time) in in_tree}
                for edge in self.edges
            ],
            "paths": list(map(described, self.paths)),
            "stats": self.stats,
        }

    def to_networkx(self) -> nx.MultiDiGraph | nx.MultiGraph:
        """The nodes and edges.

        Returns
        -------
        networkx.MultiDiGraph or networkx.MultiGraph
            A directed graph unless no edge has a direction.

        Examples
        --------
        >>> import graphlode
        >>> connection = graphlode.load("paper-example").connect(["3", "5"], budget=3)
        >>> connection.to_networkx().size()
        2
        """
        graph = edges_to_networkx(self.edges)
        for node in self.nodes:
            graph.add_node(node.id, name=node.name, type=node.type, role=node.role, score=node.score)
        return graph

    def to_pattern(self, ids: Iterable[str] | None = None) -> Pattern:
        """The types and labels of the answer, or of a part of it, as a pattern for `match`.

        Parameters
        ----------
        ids : list of str, optional
            The nodes of the part.

        Returns
        -------
        Pattern
            Its variables are a, b, c and so on, along a depth-first walk from the first entity in it.

        Raises
        ------
        QueryError
            If the part is not 2 to 20 joined nodes of the answer.

        Examples
        --------
        >>> import graphlode
        >>> connection = graphlode.load("paper-example").connect(["3", "5"], budget=3)
        >>> graphlode.pattern_text(connection.to_pattern())
        '(a:A)--(b:A)--(c:A)'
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
        distinct = {edge.number: edge for edge in self.edges}.values()
        among = [edge for edge in distinct if edge.source in wanted and edge.target in wanted]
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
