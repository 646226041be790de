"""Which network nodes and edges fit each part of a pattern, one edge at a time, since any may be missing."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from graphlode.control import Deadline
from graphlode.index.indexes import Indexes
from graphlode.index.links import LinkKind
from graphlode.index.pairs import find_rows
from graphlode.measures import entry_values
from graphlode.pattern.model import Pattern, variables_of
from graphlode.query.model import Query
from graphlode.query.scoring import Ranking
from graphlode.search.by_weight.finding import Found, best_by_weight
from graphlode.search.by_weight.links import Link, link_problem
from graphlode.search.effort import Effort
from graphlode.search.problem import state_problem

MISSING = -1


class Tie(Link):
    """One pattern edge as a link of its own: the pairs of network nodes that it can join."""

    __slots__ = ()

    def rows(self, nodes: NDArray[np.int32]) -> NDArray[np.int32]:
        """The relation's row for each mapping, or MISSING."""
        return find_rows(self.relation.pairs, nodes[:, self.left], nodes[:, self.right])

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
        self.query = query
        self._effort = Effort(indexes, Deadline())
        self.problem = link_problem(state_problem(self._effort, query))
        self.joint_conditions = [part for part in pattern.conditions if len(variables_of(part)) > 1]
        self.has_late_conditions = bool(self.problem.late_conditions)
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
            self._tie_with_choices(place) if place in self.tangled else Tie(*links[place])
            for place in range(len(links))
        ]

    @cached_property
    def values(self) -> list[NDArray[np.float64]]:
        """For each pattern edge, the ranked measure of every network edge, over the rows that it adds up."""
        return [entry_values(self.graph, each.table, self.ranking.measure) for each in self.problem.strands]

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
            mask = domain.among_all()
            if node.pin is None:
                mask[[number for number in pinned if number is not None]] = False
            masks.append(mask[slice(*domain.span)])
        for tie in (self.ties[place] for place in self.required):
            for end in tie.ends:
                masks[end] = masks[end] & (np.diff(tie.side(end).offsets) > 0)
        return masks

    def search(
        self,
        part: Pattern,
        ranking: Ranking,
        k: int,
        deadline: Deadline,
        on_progress: Callable[[Found], None],
        floor: float = -np.inf,
    ) -> Found:
        """The exact best matches of the pattern, or of one made from its parts, but for late conditions."""
        effort = Effort(self.indexes, deadline, built=self._effort.built)
        problem = state_problem(effort, replace(self.query, pattern=part, ranking=ranking))
        return best_by_weight(problem, k, floor, on_progress)

    def lacks_required(self, edges: NDArray[np.int32]) -> NDArray[np.bool_]:
        return (edges[:, list(self.required)] == MISSING).any(axis=1)

    def edge_scores(self, place: int, edges: NDArray[np.int32]) -> NDArray[np.float64]:
        """What these network edges score for one pattern edge, as the search maximises it. Missing is 0."""
        edge, scores, present = self.pattern.edges[place], np.zeros(len(edges)), edges != MISSING
        values = self.values[place][edges[present]]
        scores[present] = self.ranking.searched(values, edge.importance, edge.target_weight)
        return scores

    def scores(self, edges: NDArray[np.int32]) -> NDArray[np.float64]:
        """Each row's score. Sorted before adding, so that mirror images tie to the last digit."""
        columns = [self.edge_scores(place, edges[:, place]) for place in range(edges.shape[1])]
        with np.errstate(over="ignore"):
            return np.sort(np.column_stack(columns), axis=1).sum(axis=1)

    def _tie_with_choices(self, place: int) -> Tie:
        (left, right), fit, domains = (
            self.problem.strands[place].ends,
            self.problem.fits[place],
            self.problem.domains,
        )
        if domains[left].types > domains[right].types:
            left, right, fit = right, left, fit.turned()
        kind = LinkKind(domains[left].types, domains[right].types, (fit,), self.ranking, keep_choices=True)
        return Tie(left, right, self.indexes.relations([kind])[kind], (place,))
