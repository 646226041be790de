"""What a search returns."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass, field
from datetime import datetime
from threading import Lock
from typing import TYPE_CHECKING, Any

import polars as pl

from graphlode.dicts import Cells, EdgeDict, InnerNodeDict, MatchDict, ResultDict, Returned, Stats
from graphlode.listing import Listing, json_value, notes
from graphlode.notebook.markup import answer_html, match_html
from graphlode.pattern.model import Pattern
from graphlode.plurals import counted

if TYPE_CHECKING:
    import networkx as nx


@dataclass(slots=True)
class Edge:
    """A network edge or, where events are ranked, one of its rows. Its ends are as the data gave them.

    Attributes
    ----------
    source, target : str
        The ids of its ends.
    label : str or None
    weight : float
        The total of its rows, in the data's own units.
    directed : bool
    number : int
        Identifies the edge within its network, for `Network.edge_attributes` and `Network.edge_rows`.
    measure : float or None
        The value that was ranked by, where that is not the weight.
    score : float or None
        What the edge gave to its match's score, after importance and target.
    rows : int
        How many rows make up `weight`.
    attributes : dict or None
        In a result of `match`, its columns. One that differs among the rows gives its least and greatest.
    time, end_time : datetime, float or None
        When an event began and ended, in UTC or in steps.
    position : int or None
        In a result of `match`, which of the pattern's edges it stands for. A path's steps share one.
    where : str or None
        The condition that chose the rows of a total, with `e` for the edge.

    Examples
    --------
    >>> import graphlode
    >>> edge = graphlode.load("paper-example").match("(a:A)--(b:B)").matches[0].edges[0]
    >>> edge.weight, edge.rows, edge.position
    (0.7, 1, 0)
    """

    source: str
    target: str
    label: str | None
    weight: float
    directed: bool
    number: int
    measure: float | None = None
    score: float | None = None
    rows: int = 1
    attributes: Cells | None = field(default=None, compare=False)
    time: datetime | float | None = None
    end_time: datetime | float | None = None
    position: int | None = field(default=None, compare=False)
    where: str | None = field(default=None, compare=False)

    def to_dict(self) -> EdgeDict:
        """The edge as the command line's JSON has it.

        Returns
        -------
        dict
            Plain values, with times in ISO 8601.

        Examples
        --------
        >>> Edge("a", "b", None, 2.0, True, 0).to_dict()
        {'source': 'a', 'target': 'b', 'label': None, 'weight': 2.0}
        """
        fields = EdgeDict(source=self.source, target=self.target, label=self.label, weight=self.weight)
        if self.measure is not None:
            fields["measure"] = self.measure
        if self.attributes is not None:
            fields |= {"rows": self.rows, "attributes": json_value(self.attributes)}
        if self.end_time is not None:
            fields["end_time"] = json_value(self.end_time)
        return fields if self.time is None else fields | {"time": json_value(self.time)}


@dataclass(slots=True)
class InnerNode:
    """A node that a path passes between its ends.

    Attributes
    ----------
    id, name, type : str
    position : int
        Which of the pattern's edges the path stands for.

    Examples
    --------
    >>> import graphlode
    >>> path = graphlode.load("paper-example").match('(a {id: "3"})-[*2]-(b {id: "5"})').matches[0]
    >>> [node.id for node in path.inner]
    ['4']
    """

    id: str
    name: str
    type: str
    position: int


Details = tuple[dict[str, str], dict[str, str], dict[str, str], list[Edge], list[InnerNode]]
_DETAILS = ("nodes", "names", "types", "edges", "inner")


class _Unread:
    """Lets a match leave its details unset until they are first read. Most of a long list never are."""

    __slots__ = ("_fill",)
    _fill: Callable[[], None]

    if not TYPE_CHECKING:  # The type checker would take any name for an attribute.

        def __getattr__(self, name: str) -> Any:
            if name in _DETAILS and (fill := getattr(self, "_fill", None)):
                fill()
            return object.__getattribute__(self, name)


def unread_matches(scores: Sequence[float], details: Callable[[], list[Details]]) -> list[Match]:
    """Matches whose details are all looked up together, when the first is read."""
    matches, lock = [Match.__new__(Match) for _ in scores], Lock()

    def fill() -> None:
        with lock:
            for match, own in zip(matches, details() if matches else (), strict=True):
                match.nodes, match.names, match.types, match.edges, match.inner = own
                del match._fill
            matches.clear()

    for match, score in zip(matches, scores, strict=True):
        match.rank, match.score, match._fill = 0, score, fill
    return list(matches)


@dataclass(slots=True)
class Match(_Unread):
    """One place where a pattern occurs.

    Attributes
    ----------
    rank : int
        Counted from 1.
    score : float
        NaN where it is an ORDER BY expression that has no value.
    nodes, names, types : dict
        The id, name and type of the node that each variable takes.
    edges : list of Edge
        In the order of the pattern's edges, with every step of a path.
    inner : list of InnerNode
        The nodes inside paths, in the order in which they are passed.

    Examples
    --------
    >>> import graphlode
    >>> match = graphlode.load("paper-example").match("(a:A)--(b:B)").matches[0]
    >>> match.rank, match.score, match.types
    (1, 0.7, {'a': 'A', 'b': 'B'})
    """

    rank: int
    score: float
    nodes: dict[str, str]
    names: dict[str, str]
    types: dict[str, str]
    edges: list[Edge]
    _: KW_ONLY
    inner: list[InnerNode] = field(default_factory=list)

    def _repr_html_(self) -> str:
        return match_html(self)

    def to_dict(self) -> MatchDict:
        """The match as the command line's JSON has it.

        Returns
        -------
        dict
            `rank`, `score`, `nodes`, `names` and `edges`, and `inner` if a path has inner nodes.

        Examples
        --------
        >>> Match(1, 0.0, {"a": "7"}, {"a": "Ada"}, {"a": "Person"}, []).to_dict()
        {'rank': 1, 'score': 0.0, 'nodes': {'a': '7'}, 'names': {'a': 'Ada'}, 'edges': []}
        """
        fields: MatchDict = {
            "rank": self.rank,
            "score": json_value(self.score),
            "nodes": self.nodes,
            "names": self.names,
            "edges": [edge.to_dict() for edge in self.edges],
        }
        inner = [InnerNodeDict(id=node.id, name=node.name, edge=node.position) for node in self.inner]
        return fields | {"inner": inner} if inner else fields

    def to_networkx(self) -> nx.MultiDiGraph | nx.MultiGraph:
        """The matched nodes and edges.

        Returns
        -------
        networkx.MultiDiGraph or networkx.MultiGraph
            A directed graph unless no edge has a direction.

        Examples
        --------
        >>> import graphlode
        >>> graphlode.load("paper-example").match("(a)--(b)--(c)").matches[0].to_networkx().size()
        2
        """
        graph = edges_to_networkx(self.edges)
        graph.graph["score"] = self.score
        for node in self.inner:
            graph.add_node(node.id, name=node.name, type=node.type)
        for variable, node_id in self.nodes.items():
            graph.add_node(node_id, variable=variable, name=self.names[variable], type=self.types[variable])
        return graph


@dataclass(repr=False)
class Result(Listing[Match]):
    """Matches, best first. It has a length, and can be indexed and iterated.

    Attributes
    ----------
    pattern : Pattern
    matches : list of Match
    complete : bool
        False when the search was stopped before it could be sure.
    stats : dict
        The work that the search did.
    events : bool
        Whether single rows were ranked, and not the totals of edges.
    events_column : str or None
        The column that asked for events, if no option did.
    warnings : list of str
    columns : list of str
        The names that follow RETURN.
    rows : list of list
        Their values, a row for each match.

    Examples
    --------
    >>> import graphlode
    >>> result = graphlode.load("paper-example").match("(a:A)--(b:B) RETURN a, score LIMIT 2")
    >>> result
    <Result: 2 matches, best score 0.7>
    >>> result.columns, [row[1] for row in result.rows]
    (['a', 'score'], [0.7, 0.6])
    """

    pattern: Pattern
    matches: list[Match]
    complete: bool
    stats: Stats = field(default_factory=lambda: Stats())
    _: KW_ONLY
    events: bool = False
    events_column: str | None = None
    warnings: list[str] = field(default_factory=list)
    columns: list[str] = field(default_factory=list)
    rows: list[list[Any]] = field(default_factory=list)

    def _items(self) -> Sequence[Match]:
        return self.matches

    def _repr_html_(self) -> str:
        return answer_html(repr(self), self.to_polars(), self.matches, self.warnings)

    def __repr__(self) -> str:
        facts = [counted(len(self), "match", "matches")]
        facts += [f"best score {match.score:.7g}" for match in self.matches[:1]]
        return f"<{type(self).__name__}: {', '.join(facts + ['incomplete'] * (not self.complete))}>"

    def to_dict(self) -> ResultDict:
        """The result as the command line's JSON has it.

        Returns
        -------
        dict
            `complete`, `events`, `stats` and `matches`; `events_column` and `warnings` if there are any; and
            with RETURN, `columns` and `rows`.

        Examples
        --------
        >>> import graphlode
        >>> list(graphlode.load("paper-example").match("(a)--(b)").to_dict())
        ['complete', 'events', 'stats', 'matches']
        """
        returned = Returned(columns=self.columns, rows=json_value(self.rows)) if self.columns else Returned()
        return {
            "complete": self.complete,
            "events": self.events,
            **notes(self.events_column, self.warnings),
            **returned,
            "stats": self.stats,
            "matches": [match.to_dict() for match in self.matches],
        }

    def to_polars(self) -> pl.DataFrame:
        """A row for each match.

        Returns
        -------
        polars.DataFrame
            The columns of RETURN. Without it: `rank`, `score`, each variable's id and name, and each
            edge's weight and, for events, its time. A path has a list of those.

        Examples
        --------
        >>> import graphlode
        >>> graphlode.load("paper-example").match("(a:A)-[e]-(b:B)").to_polars().columns
        ['rank', 'score', 'a', 'a.name', 'b', 'b.name', 'e.weight']
        """
        if self.columns:
            values = {
                name: _of_one_kind([row[at] for row in self.rows]) for at, name in enumerate(self.columns)
            }
            return pl.DataFrame(values, strict=False)
        columns = [
            pl.Series("rank", [match.rank for match in self], pl.Int64),
            pl.Series("score", [match.score for match in self], pl.Float64, nan_to_null=True),
        ]
        for node in self.pattern.nodes:
            name = f"{node.variable}.id" if node.variable in ("rank", "score") else node.variable
            columns.append(pl.Series(name, [match.nodes.get(node.variable) for match in self], pl.String))
            names = [match.names.get(node.variable) for match in self]
            columns.append(pl.Series(f"{node.variable}.name", names, pl.String))
        for position, drawn in enumerate(self.pattern.edges):
            steps = [[edge for edge in match.edges if edge.position == position] for match in self]
            for fact in ("weight", "time")[: 1 + self.events] if any(steps) or not steps else ():
                cells = [[getattr(edge, fact) for edge in path] for path in steps]
                single = cells if drawn.steps else [cell[0] if cell else None for cell in cells]
                columns.append(
                    pl.Series(f"{drawn.variable or f'edge {position + 1}'}.{fact}", single, strict=False)
                )
        return pl.DataFrame(columns)


def _of_one_kind(cells: list[Any]) -> list[Any]:
    """Beside a least and a greatest value, one on which an edge's rows agree becomes such a pair too."""

    def depth(cell: Any) -> int:
        return 1 + max(map(depth, cell), default=0) if isinstance(cell, list) else 0

    def widened(cell: Any, wanted: int) -> Any:
        if cell is None or not wanted:
            return cell
        return [widened(item, wanted - 1) for item in cell] if isinstance(cell, list) else [cell, cell]

    deepest = max(map(depth, cells), default=0)
    return [widened(cell, deepest) for cell in cells]


def edges_to_networkx(edges: Sequence[Edge]) -> nx.MultiDiGraph | nx.MultiGraph:
    import networkx as nx  # Slow to import, and most searches never need it.

    graph = nx.MultiDiGraph() if any(edge.directed for edge in edges) else nx.MultiGraph()
    for edge in edges:
        graph.add_edge(edge.source, edge.target, label=edge.label, weight=edge.weight, directed=edge.directed)
    return graph
