"""What a search for near matches returns."""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import islice
from typing import TYPE_CHECKING

import numpy as np
import polars as pl
from numpy.typing import NDArray

from graphlode.describing import describe_edges, describe_nodes
from graphlode.dicts import MatchDict, ResultDict
from graphlode.errors import QueryError
from graphlode.modes.near.bridges import Bridges
from graphlode.modes.near.closeness import Closeness
from graphlode.modes.near.fits import MISSING, Fits
from graphlode.modes.near.mappings import Mappings
from graphlode.modes.tables import with_columns
from graphlode.modes.wording import in_a_row
from graphlode.pattern.tree import rename
from graphlode.pattern.write import condition_text
from graphlode.results import Edge, Match, Result, edges_to_networkx

if TYPE_CHECKING:
    import networkx as nx


@dataclass(slots=True)
class Gap:
    """A missing pattern edge, and its bridge: a shortest path from its source to its target, if any.

    Attributes
    ----------
    position : int
        Which of the pattern's edges is missing.
    source, target : str
        The variables at its ends.
    ids, names, types : list of str
        The bridge's nodes, with both ends. They are empty if there is no bridge.
    edges : list of Edge
        The bridge's edges.

    Examples
    --------
    >>> import graphlode
    >>> result = graphlode.load("paper-example").near("(a:A)--(b:B)--(c:B)--(a)", k=1)
    >>> result[0].gaps[0].ids, result[0].gaps[0].summary
    (['7', '11', '1'], 'bridged through 11')
    """

    position: int
    source: str
    target: str
    ids: list[str]
    names: list[str]
    types: list[str]
    edges: list[Edge]

    @property
    def summary(self) -> str:
        """How the two ends are joined, in words."""
        if len(self.edges) > 1:
            return f"bridged through {in_a_row(self.names[1:-1])}"
        if not self.edges:
            return "with no path between them"
        label = self.edges[0].label
        return f"joined by an edge{'' if label is None else f' ({label})'} that does not fit"


@dataclass(slots=True)
class NearMatch(Match):
    """A match that may lack some of the pattern's edges. `edges` and `score` cover those that it has.

    Attributes
    ----------
    positions : list of int
        The pattern edge that each of `edges` stands for.
    gaps : list of Gap
        The missing edges.
    approximate : bool
        The match is real, but closer ones of its kind may have been overlooked.

    Examples
    --------
    >>> import graphlode
    >>> result = graphlode.load("paper-example").near("(a:A)--(b:B)--(c:B)--(a)", k=1)
    >>> result[0].summary
    '2 of 3 edges; 1 bridged through 11'
    """

    positions: list[int]
    gaps: list[Gap]
    approximate: bool

    @property
    def missing(self) -> list[tuple[str, str]]:
        """The two variables of each missing edge."""
        return [(gap.source, gap.target) for gap in self.gaps]

    @property
    def bridges(self) -> list[list[str]]:
        """The ids along each missing edge's bridge."""
        return [gap.ids for gap in self.gaps]

    @property
    def summary(self) -> str:
        """Such as "5 of 6 edges; 1 bridged through X"."""
        total = len(self.edges) + len(self.gaps)
        parts = [f"{len(self.edges)} of {total} edge{'s' * (total != 1)}"]
        if bridged := [gap for gap in self.gaps if len(gap.edges) > 1]:
            between = {
                node: name
                for gap in bridged
                for node, name in zip(gap.ids[1:-1], gap.names[1:-1], strict=True)
            }
            parts.append(f"{len(bridged)} bridged through {in_a_row(list(between.values()), most=3)}")
        if direct := sum(len(gap.edges) == 1 for gap in self.gaps):
            parts.append(f"{direct} joined by an edge that does not fit")
        if apart := sum(not gap.edges for gap in self.gaps):
            parts.append(f"{apart} with no path")
        return "; ".join(parts)

    def to_dict(self) -> MatchDict:
        return Match.to_dict(self) | {
            "missing": [list(ends) for ends in self.missing],
            "bridges": self.bridges,
            "summary": self.summary,
            "approximate": self.approximate,
        }

    def to_networkx(self) -> nx.MultiDiGraph | nx.MultiGraph:
        """The match with its bridges. Only the match's own nodes have a `variable`."""
        edges = {edge.number: edge for part in (self, *self.gaps) for edge in part.edges}  # type: ignore[attr-defined]
        graph = edges_to_networkx(list(edges.values()))
        graph.graph.update(score=self.score, missing=len(self.gaps))
        for gap in self.gaps:
            for node, name, node_type in zip(gap.ids, gap.names, gap.types, strict=True):
                graph.add_node(node, name=name, type=node_type)
        for variable, node in self.nodes.items():
            graph.add_node(node, variable=variable, name=self.names[variable], type=self.types[variable])
        return graph


@dataclass(repr=False)
class NearResult(Result):
    """Near matches, closest first. Its table adds `missing` and `summary` to that of a `Result`.

    Attributes
    ----------
    matches : list of NearMatch
    approximate : bool
        Whether closer ones may have been overlooked.
    note : str
        How sure the list is, in words.

    Examples
    --------
    >>> import graphlode
    >>> result = graphlode.load("paper-example").near("(a:A)--(b:B)--(c:B)--(a)", k=1)
    >>> len(result), result.approximate
    (1, False)
    """

    matches: list[NearMatch]  # type: ignore[assignment]
    approximate: bool = False
    note: str = ""

    def to_dict(self) -> ResultDict:
        return {"approximate": self.approximate, "note": self.note, **super().to_dict()}

    def to_polars(self) -> pl.DataFrame:
        missing = pl.Series("missing", [len(match.gaps) for match in self.matches], pl.Int64)
        summary = pl.Series("summary", [match.summary for match in self.matches], pl.String)
        return with_columns(super().to_polars(), missing, summary)


def describe(
    fits: Fits, mappings: Mappings, sure: NDArray[np.bool_], closest: bool = False
) -> list[NearMatch]:
    """Near matches in the user's names and units, with their bridges. The `closest` are in order already."""
    if not mappings.size:
        return []
    graph, pattern, ranking = fits.graph, fits.pattern, fits.ranking
    present = mappings.edges != MISSING
    values = np.zeros(present.shape)
    for place, own in enumerate(fits.values):
        rows = present[:, place]
        values[rows, place] = own[mappings.edges[rows, place]]
    shown = np.column_stack(
        [
            ranking.shown(values[:, place], edge.importance, edge.target_weight)
            for place, edge in enumerate(pattern.edges)
        ]
    )
    scores = [ranking.total(row) for row in np.where(present, shown, 0.0).tolist()]
    if not all(map(math.isfinite, scores)):
        raise QueryError("The sum of a match's weights is too large to hold.")
    measures = None if ranking.measure == "weight" else values[present]
    edges = iter(
        _edges(fits, mappings, describe_edges(graph, mappings.edges[present], measures, shown[present]))
    )
    nodes, gaps = (
        describe_nodes(graph, list(fits.node_at), mappings.nodes),
        iter(_gaps(fits, mappings, closest)),
    )
    matches = []
    for score, named, row, unsure in zip(scores, nodes, present, (~sure).tolist(), strict=True):
        positions = np.flatnonzero(row).tolist()
        own_edges, own_gaps = islice(edges, len(positions)), islice(gaps, len(row) - len(positions))
        matches.append(NearMatch(0, score, *named, list(own_edges), positions, list(own_gaps), unsure))
    # The search adds in another order, which can turn near-ties round in the last digit.
    sign = 1 if ranking.lowest else -1
    matches.sort(key=lambda match: (len(match.gaps), 0 if closest and match.gaps else sign * match.score))
    for rank, match in enumerate(matches, 1):
        match.rank = rank
    return matches


def _edges(fits: Fits, mappings: Mappings, edges: list[Edge]) -> list[Edge]:
    """The edges present, each with its position and, where its rows are filtered, with their total."""
    present = mappings.edges != MISSING
    filtered = {
        place: (
            fits.problem.strands[place].table,
            condition_text(rename(fits.query.row_filters[name], {name: "e"})),
        )
        for place, drawn in enumerate(fits.pattern.edges)
        if (name := drawn.variable or "") in fits.query.row_filters
    }
    for edge, place, number in zip(
        edges, np.nonzero(present)[1].tolist(), mappings.edges[present], strict=True
    ):
        edge.position = place
        if place in filtered:
            table, edge.where = filtered[place]
            edge.weight, edge.rows = float(table.weight[number]), int(table.rows[number])
    return edges


def _gaps(fits: Fits, mappings: Mappings, closest: bool) -> list[Gap]:
    """The gaps of all rows, one row after another."""
    absent = np.argwhere(mappings.edges == MISSING).tolist()
    if not absent:
        return []
    graph, bridges = fits.graph, Closeness(fits) if closest else Bridges(fits)
    paths = [bridges.path(mappings.take(slice(row, row + 1)), place) for row, place in absent]
    nodes_along = iter(describe_nodes(graph, [""], [node for path in paths for node in path.nodes]))
    edges_along = iter(describe_edges(graph, [number for path in paths for number in path.edges]))
    gaps = []
    for (_, place), path in zip(absent, paths, strict=True):
        edge, along = fits.pattern.edges[place], list(islice(nodes_along, len(path.nodes)))
        ids, names, types = ([node[column][""] for node in along] for column in range(3))
        steps = list(islice(edges_along, len(path.edges)))
        gaps.append(Gap(place, edge.source, edge.target, ids, names, types, steps))
    return gaps
