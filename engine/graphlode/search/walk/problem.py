"""A query of fixed shape tied to one network: what each element may take, and what joins them."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

import numpy as np

from graphlode.errors import QueryError
from graphlode.network.graph import Graph
from graphlode.network.per_graph import per_graph
from graphlode.pattern.model import Expression, HasEdge, Not, Pattern, variables_of
from graphlode.query.conditions import entry_table
from graphlode.query.model import Query
from graphlode.query.scoring import SUM, Ranking
from graphlode.records import Records
from graphlode.search.checks import Checks, can_compile, whole_columns
from graphlode.search.effort import Effort
from graphlode.search.walk.fits import (
    Domain,
    Fit,
    FitKind,
    Terms,
    anonymous,
    edge_fit,
    node_domain,
    row_filter,
)
from graphlode.search.walk.gaps import time_gaps


class Link(NamedTuple):
    """A pattern edge."""

    source: int
    target: int
    directed: bool
    fit: Fit

    def other(self, node: int) -> int:
        return self.source + self.target - node

    @property
    def pair(self) -> frozenset[int]:
        return frozenset((self.source, self.target))


class Objective(NamedTuple):
    """An ORDER BY that is a sum, and is searched in place of the ranking's own score."""

    terms: Mapping[str, Terms]
    score_factor: float


@dataclass(frozen=True)
class Problem:
    effort: Effort
    query: Query
    mode: int
    domains: list[Domain]
    links: list[Link]
    joint_conditions: list[Expression]
    """Those about several elements that the kernel tests."""
    late_conditions: list[Expression]
    """Those that it cannot. They are tested on what it finds."""
    scores_nodes: bool = False

    @property
    def pattern(self) -> Pattern:
        return self.query.pattern

    @cached_property
    def checks(self) -> Checks:
        tables = [link.fit.table for link in self.links if self.joint_conditions]
        return Checks(self.effort.indexes, self, tables, self.effort.built)

    @cached_property
    def gaps(self) -> Records:
        timed = [not link.fit.untimed for link in self.links]
        return time_gaps(self.query, self.joint_conditions, timed, self.effort.graph.clock)

    @cached_property
    def constrained(self) -> bool:
        """The times of some entries bound those of others."""
        flags = self.query.in_order or self.query.within is not None
        return bool(self.query.events and self.links) and (flags or bool((self.gaps["most"] < np.inf).any()))

    @property
    def spanned(self) -> bool:
        """They bound them from both sides."""
        return bool(((self.gaps["most"] < np.inf) & (self.gaps["least"] > -np.inf)).any())

    @cached_property
    def bundles(self) -> dict[frozenset[int], list[int]]:
        """The pattern edges between each pair of nodes."""
        bundles = defaultdict(list)
        for number, link in enumerate(self.links):
            bundles[link.pair].append(number)
        return dict(bundles)

    @cached_property
    def links_at(self) -> list[list[int]]:
        links_at: list[list[int]] = [[] for _ in self.domains]
        for number, link in enumerate(self.links):
            links_at[link.source].append(number)
            links_at[link.target].append(number)
        return links_at

    @property
    def has_crowded_pairs(self) -> bool:
        """Whether a pair holds an edge beside those taken is then known only from the choice of entries."""
        return self.query.ranking.induced and self.query.events and len(self.bundles) < len(self.links)

    @property
    def tests_entries_late(self) -> bool:
        edges = {edge.variable for edge in self.pattern.edges}
        return self.has_crowded_pairs or any(variables_of(late) & edges for late in self.late_conditions)


def split_conditions(query: Query) -> tuple[defaultdict[str, list[Expression]], list[Expression]]:
    """The conditions on each single element, and those on several, with the edges that options forbid."""
    own: defaultdict[str, list[Expression]] = defaultdict(list)
    joint: list[Expression] = []
    for condition in query.pattern.conditions:
        variables = variables_of(condition)
        (own[min(variables)] if len(variables) == 1 else joint).append(condition)
    if query.ranking.induced or query.ranking.no_shortcuts:
        joined = {frozenset(edge.ends) for edge in query.pattern.edges}
        pairs = combinations([node.variable for node in query.pattern.nodes], 2)
        joint += [Not(HasEdge(*pair)) for pair in pairs if frozenset(pair) not in joined]
    return own, joint


def fit_kinds(query: Query, own: Mapping[str, list[Expression]]) -> list[FitKind]:
    ranking, parallel = query.ranking, Counter(frozenset(edge.ends) for edge in query.pattern.edges)
    scoring = Ranking(
        ranking.measure, "sum" if ranking.aggregate == "mean" else ranking.aggregate, ranking.lowest
    )
    return [
        FitKind(
            events=query.events,
            row_filter=row_filter(query, edge),
            labels=tuple(sorted(edge.labels)),
            conditions=anonymous(own[edge.variable or ""], edge.variable or ""),
            ranking=scoring,
            importance=edge.importance,
            target=edge.target_weight,
            needs_time=query.in_order or query.within is not None,
            most_parallel=parallel[frozenset(edge.ends)] if ranking.induced else None,
        )
        for edge in query.pattern.edges
    ]


def build_problem(
    effort: Effort, query: Query, objective: Objective | None = None, without: tuple[int, ...] = ()
) -> Problem:
    """`without` are network nodes that only a pin may take."""
    graph, pattern = effort.graph, query.pattern
    own, joint = split_conditions(query)
    mode, terms = (SUM, dict(objective.terms)) if objective else (query.ranking.mode, {})

    def domain(place: int, excluded: tuple[int, ...]) -> Domain:
        node = pattern.nodes[place]
        conditions, barred = anonymous(own[node.variable], node.variable), excluded * (node.pin is None)
        return node_domain(effort, node, conditions, mode, terms.get(node.variable, ()), barred)

    domains = [domain(place, without) for place in range(len(pattern.nodes))]
    # Bounds would otherwise count on ways that lead through a node which is already spoken for.
    if spoken_for := tuple(sorted(each.allowed.start for each in domains if each.size == 1)):
        domains = [
            each if each.size < 2 else domain(at, without + spoken_for) for at, each in enumerate(domains)
        ]

    place = {node.variable: number for number, node in enumerate(pattern.nodes)}
    links = []
    for edge, kind in zip(pattern.edges, fit_kinds(query, own), strict=True):
        if objective:
            kind = kind._replace(
                terms=terms.get(edge.variable or "", ()), score_factor=objective.score_factor
            )
        fit = edge_fit(effort, kind, entry_table(graph, query, edge.variable))
        directed = edge.directed and _any_directed(graph)
        links.append(Link(place[edge.source], place[edge.target], directed, fit))
        refuse_negative_factors(graph, links[-1], domains)
    bindings = whole_columns(pattern, [link.fit.table for link in links])
    compiled = [can_compile(condition, graph, bindings) for condition in joint]
    early = [condition for condition, can in zip(joint, compiled, strict=True) if can]
    late = [condition for condition, can in zip(joint, compiled, strict=True) if not can]
    return Problem(effort, query, mode, domains, links, early, late, not terms.keys().isdisjoint(place))


def reshaped(problem: Problem, domains: list[Domain], links: list[Link]) -> Problem:
    """Another shape, for a problem that has no conditions on several elements."""
    return replace(problem, domains=domains, links=links)


@per_graph
def _any_directed(graph: Graph) -> bool:
    return bool(graph.directed.any())


def refuse_negative_factors(graph: Graph, link: Link, domains: list[Domain]) -> None:
    if not len(link.fit.negative):
        return
    edges = link.fit.table.edges_of(link.fit.negative)
    near, far = (domains[end].mask(graph.node_count) for end in (link.source, link.target))
    source, target = graph.source[edges], graph.target[edges]
    backward = near[target] & far[source] & ~(graph.directed[edges] & link.directed)
    for edge in edges[(near[source] & far[target] | backward) & (source != target)][:1]:
        raise QueryError(
            "aggregate: a product cannot be ranked over negative values, and the edge from "
            f"{graph.names[int(graph.source[edge])]!r} to {graph.names[int(graph.target[edge])]!r} has a "
            f"negative {link.fit.kind.ranking.measure}. Use sum or min, or add a condition "
            "such as e.weight >= 0."
        )
