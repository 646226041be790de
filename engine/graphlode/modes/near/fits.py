"""Which network nodes and edges fit each part of a pattern, one edge at a time, since any may be missing."""

from collections import Counter
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphlode.control import Deadline
from graphlode.index.indexes import Indexes
from graphlode.index.links import EdgeFit, LinkKind
from graphlode.index.pairs import find_rows
from graphlode.index.relation import Relation, Side
from graphlode.modes.near.totals import Totals
from graphlode.pattern.model import Pattern, PatternEdge, variables_of
from graphlode.pattern.tree import all_of
from graphlode.query.model import Query
from graphlode.query.scoring import Ranking
from graphlode.search.by_weight.finding import Found, find_matches
from graphlode.search.by_weight.problem import build_problem, label_codes

MISSING = -1


class Tie(NamedTuple):
    """One pattern edge: the pattern nodes at its ends, and the pairs of network nodes that it can join."""

    left: int
    right: int
    relation: Relation

    @property
    def ends(self) -> tuple[int, int]:
        return self.left, self.right

    def other(self, node: int) -> int:
        return self.left + self.right - node

    def side(self, node: int) -> Side:
        return self.relation.sides[node != self.left]

    def rows(self, nodes: NDArray[np.int32]) -> NDArray[np.int32]:
        """The relation's row for each mapping, or MISSING."""
        return find_rows(self.relation.pair_fields, nodes[:, self.left], nodes[:, self.right])

    def best_edges(self, nodes: NDArray[np.int32]) -> NDArray[np.int32]:
        """The best network edge for each mapping, or MISSING."""
        rows = self.rows(nodes)
        edges = np.full(len(rows), MISSING, np.int32)
        edges[rows >= 0] = self.relation.edges[rows[rows >= 0], 0]
        return edges


class Fits:
    """A query on totals, tied to a network."""

    def __init__(self, indexes: Indexes, query: Query, required: tuple[int, ...] = ()) -> None:
        pattern, ranking = query.pattern, query.ranking
        self.indexes, self.graph, self.pattern, self.ranking = indexes, indexes.graph, pattern, ranking
        self.required = required
        """The edges that may not be missing."""
        self.totals = Totals(indexes, query)
        tested, values = self.totals.for_kernel(pattern)
        self.problem = build_problem(indexes, tested, ranking, values)
        self.joint_conditions = [part for part in pattern.conditions if len(variables_of(part)) > 1]
        self.has_late_conditions = any(map(self.totals.is_late, self.joint_conditions))
        self.spans = [domain.span for domain in self.problem.domains]
        self.node_at = {node.variable: place for place, node in enumerate(pattern.nodes)}
        compared = {name for condition in self.joint_conditions for name in variables_of(condition)}
        between = Counter(frozenset((edge.source, edge.target)) for edge in pattern.edges)
        self.tangled = [
            place
            for place, edge in enumerate(pattern.edges)
            if edge.variable in compared or between[frozenset((edge.source, edge.target))] > 1
        ]
        """The edges whose best choice depends on another's: parallel ones, and those in joint conditions."""

    @cached_property
    def ties(self) -> list[Tie]:
        links = {place: link for link in self.problem.links for place in link.edges}
        return [
            self._tie_with_choices(edge)
            if place in self.tangled
            else Tie(links[place].left, links[place].right, links[place].relation)
            for place, edge in enumerate(self.pattern.edges)
        ]

    @cached_property
    def around(self) -> list[dict[int, int]]:
        """For each pattern node, its edges and the pattern node at the other end of each."""
        return [
            {place: tie.other(node) for place, tie in enumerate(self.ties) if node in tie.ends}
            for node in range(len(self.spans))
        ]

    @cached_property
    def allowed(self) -> list[NDArray[np.bool_]]:
        """For each pattern node, the nodes of its span that its types, pin and conditions allow.

        A node must also have some edge for each required edge that it is an end of.
        """
        pinned = [self.graph.find_id(node.pin) for node in self.pattern.nodes if node.pin is not None]
        masks = []
        for node, domain in zip(self.pattern.nodes, self.problem.domains, strict=True):
            start, stop = domain.span
            typed = np.zeros(len(self.graph.type_names), np.bool_)
            typed[list(domain.types)] = True
            mask = np.repeat(typed, np.diff(self.graph.type_starts))[start:stop]
            if node.pin is None:
                mask[
                    [number - start for number in pinned if number is not None and start <= number < stop]
                ] = 0
            masks.append(mask if domain.mask is None else mask & domain.mask)
        for tie in (self.ties[place] for place in self.required):
            for end in tie.ends:
                masks[end] = masks[end] & (np.diff(tie.side(end).offsets) > 0)
        return masks

    def search(self, part: Pattern, ranking: Ranking, k: int, deadline: Deadline, **options: Any) -> Found:
        """The exact best matches of the pattern, or of one made from its parts, but for late conditions."""
        tested, values = self.totals.for_kernel(part)
        return find_matches(self.indexes, tested, ranking, k, deadline, edge_values=values, **options)

    def lacks_required(self, edges: NDArray[np.int32]) -> NDArray[np.bool_]:
        return (edges[:, list(self.required)] == MISSING).any(axis=1)

    def edge_scores(self, place: int, edges: NDArray[np.int32]) -> NDArray[np.float64]:
        """What these network edges score for one pattern edge, as the search maximises it. Missing is 0."""
        edge, scores, present = self.pattern.edges[place], np.zeros(len(edges)), edges != MISSING
        values = self.totals.values(edge.variable)[edges[present]]
        scores[present] = self.ranking.searched(values, edge.importance, edge.target_weight)
        return scores

    def scores(self, edges: NDArray[np.int32]) -> NDArray[np.float64]:
        """Each row's score. Sorted before adding, so that mirror images tie to the last digit."""
        columns = [self.edge_scores(place, edges[:, place]) for place in range(edges.shape[1])]
        with np.errstate(over="ignore"):
            return np.sort(np.column_stack(columns), axis=1).sum(axis=1)

    def _tie_with_choices(self, edge: PatternEdge) -> Tie:
        values = self.totals.own_values(self.pattern, edge.variable)
        own = [part for part in self.pattern.conditions if variables_of(part) == {edge.variable}]
        labels, test = label_codes(self.graph, edge.labels), all_of(own) if own and values is None else None
        fit = EdgeFit(int(edge.directed), labels, test, edge.importance, edge.target_weight, values)
        left, right, domains = self.node_at[edge.source], self.node_at[edge.target], self.problem.domains
        if domains[left].types > domains[right].types:
            left, right, fit = right, left, fit._replace(direction=-fit.direction)
        kind = LinkKind(domains[left].types, domains[right].types, (fit,), self.ranking, keep_choices=True)
        return Tie(left, right, self.indexes.relations([kind])[kind])
