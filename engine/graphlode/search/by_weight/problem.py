"""A pattern tied to one network: the nodes that each variable may take, and the links between them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Sequence, Set
from dataclasses import dataclass, replace
from itertools import combinations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphlode.index.indexes import Indexes
from graphlode.index.links import EdgeFit, LinkKind, OwnValues, type_span
from graphlode.index.relation import Relation, Side, Span
from graphlode.network.graph import Graph
from graphlode.pattern.model import (
    And,
    Condition,
    HasEdge,
    Not,
    Pattern,
    PatternNode,
    variables_of,
)
from graphlode.pattern.tree import rename
from graphlode.query.conditions import node_mask
from graphlode.query.scoring import Ranking

EdgeValues = Sequence[OwnValues | NDArray[np.float64] | None]
"""For each pattern edge, what the network's edges are worth to it; None stands for the ranked measure.

An array is read as `OwnValues.values`. Pattern edges that are given one array, or equal keys,
can be mirror images of each other.
"""

Mask = NDArray[np.bool_] | None
"""Which nodes of a span are allowed; None allows all."""


class Domain(NamedTuple):
    types: tuple[int, ...]
    span: Span
    mask: Mask
    colour: Hashable
    """Equal for pattern nodes that could swap places, as far as their own conditions go."""


class Link(NamedTuple):
    """All pattern edges between two pattern nodes."""

    left: int
    right: int
    relation: Relation
    edges: tuple[int, ...]
    """The position in the pattern of each of the relation's edge columns."""
    plain: bool
    """Its score is the ranked measure itself, so the metapath weights bound it."""

    def other(self, node: int) -> int:
        return self.left + self.right - node

    def side(self, node: int) -> Side:
        return self.relation.sides[node != self.left]


@dataclass(frozen=True)
class Problem:
    pattern: Pattern
    ranking: Ranking
    domains: list[Domain]
    links: list[Link]
    links_at: list[dict[int, int]]
    """For each pattern node, the link to each of its neighbours."""
    joint_conditions: list[Condition]
    """Those about several elements, which only the kernel can test."""
    forbidden: dict[tuple[int, int], frozenset[Hashable]]
    """What forbidden edges say of each ordered pair of nodes, for finding symmetries."""


def build_problem(
    indexes: Indexes,
    pattern: Pattern,
    ranking: Ranking,
    edge_values: EdgeValues = (),
    in_triangles: Set[frozenset[str]] = frozenset(),
) -> Problem:
    """Between the pairs of variables `in_triangles`, only edges that lie in a triangle are considered."""
    graph = indexes.graph
    if ranking.aggregate == "mean":  # Every match has as many edges, so means rank as sums do.
        ranking = replace(ranking, aggregate="sum")
    worth = own_values(edge_values) or [None] * len(pattern.edges)
    position = {node.variable: number for number, node in enumerate(pattern.nodes)}
    own: defaultdict[str | None, list[Condition]] = defaultdict(list)
    joint: list[Condition] = []
    entangled: set[str | None] = set()
    forbidden: defaultdict[tuple[int, int], frozenset[Hashable]] = defaultdict(frozenset)
    for condition in pattern.conditions:
        variables = variables_of(condition)
        if len(variables) == 1:
            own[min(variables)].append(rename(condition, {min(variables): "_"}))
            continue
        joint.append(condition)
        if isinstance(condition, Not) and isinstance(edge := condition.operand, HasEdge):
            ends = position[edge.source], position[edge.target]
            forbidden[ends] |= {(int(edge.directed), edge.labels)}
            forbidden[ends[::-1]] |= {(-int(edge.directed), edge.labels)}
        else:
            entangled |= variables
    unique = set(entangled)
    for pattern_edge in pattern.edges:
        if pattern_edge.variable in entangled:
            unique |= {pattern_edge.source, pattern_edge.target}
    domains = [_domain(graph, node, own[node.variable], node.variable in unique) for node in pattern.nodes]

    bundles: defaultdict[tuple[int, int], list[int]] = defaultdict(list)
    for number, pattern_edge in enumerate(pattern.edges):
        source, target = position[pattern_edge.source], position[pattern_edge.target]
        bundles[min(source, target), max(source, target)].append(number)
    any_directed = indexes.cached("any directed", lambda: bool(graph.directed.any()))
    scoring = _scoring(ranking)

    def describe(left: int, right: int, numbers: list[int]) -> tuple[LinkKind, int, int, tuple[int, ...]]:
        fits = {}
        for number in numbers:
            edge, forward = pattern.edges[number], position[pattern.edges[number].source] == left
            given = worth[number]
            fits[number] = EdgeFit(
                direction=(1 if forward else -1) if edge.directed and any_directed else 0,
                labels=label_codes(graph, edge.labels),
                condition=_all_of(own[edge.variable]),
                importance=edge.importance,
                target=edge.target_weight,
                own=given if given is None or forward else given.turned(),
            )
        ordered = tuple(
            sorted(numbers, key=lambda number: repr(fits[number])) if len(numbers) > 1 else numbers
        )
        with_choices = any(pattern.edges[number].variable in entangled for number in numbers)
        ordered_fits = tuple(fits[number] for number in ordered)
        # A minimum only shows in the relation where several edges or an uncounted one are scored.
        simple = len(ordered) == 1 and ordered_fits[0].importance != 0
        in_triangle = frozenset((pattern.nodes[left].variable, pattern.nodes[right].variable)) in in_triangles
        kind = LinkKind(
            domains[left].types,
            domains[right].types,
            ordered_fits,
            scoring[simple],
            with_choices,
            in_triangle,
        )
        return kind, left, right, ordered

    described = []
    for (first, second), numbers in bundles.items():
        if domains[first].types > domains[second].types:
            first, second = second, first
        description = describe(first, second, numbers)
        if domains[first].types == domains[second].types and not description[0].symmetric:
            # Mirror-image links must share one relation for their symmetry to be seen.
            description = max(
                description, describe(second, first, numbers), key=lambda way: repr(way[0].fits)
            )
        described.append(description)
    relations = indexes.relations(kind for kind, *_ in described)
    links = [
        Link(left, right, relations[kind], edges, _is_plain(kind)) for kind, left, right, edges in described
    ]

    links_at: list[dict[int, int]] = [{} for _ in domains]
    for number, link in enumerate(links):
        links_at[link.left][link.right] = links_at[link.right][link.left] = number
    if ranking.induced or ranking.no_shortcuts:
        for first, second in combinations(range(len(domains)), 2):
            if second not in links_at[first]:
                joint.append(Not(HasEdge(pattern.nodes[first].variable, pattern.nodes[second].variable)))
    return Problem(pattern, ranking, domains, links, links_at, joint, dict(forbidden))


def triangle_sides(pattern: Pattern) -> set[frozenset[str]]:
    """The pairs of variables that are a side of some triangle of the pattern."""
    around: defaultdict[str, set[str]] = defaultdict(set)
    for edge in pattern.edges:
        around[edge.source].add(edge.target)
        around[edge.target].add(edge.source)
    return {frozenset((one, other)) for one in around for other in around[one] if around[one] & around[other]}


def label_codes(graph: Graph, labels: tuple[str, ...]) -> tuple[int, ...]:
    return tuple(sorted(map(graph.label_names.index, labels)))


def _scoring(ranking: Ranking) -> tuple[Ranking, Ranking]:
    """The parts of the ranking that shape a relation: in general, and for one counted edge."""
    general = Ranking(ranking.measure, ranking.aggregate, ranking.lowest, ranking.induced)
    return general, replace(general, aggregate="sum") if ranking.aggregate == "min" else general


def _is_plain(kind: LinkKind) -> bool:
    fit = kind.fits[0]
    return len(kind.fits) == 1 and fit.importance == 1 and fit.target is None and fit.own is None


def own_values(edge_values: EdgeValues) -> list[OwnValues | None]:
    places = {id(values): place for place, values in enumerate(edge_values)}
    return [
        OwnValues(places[id(values)], values, lasting=False) if isinstance(values, np.ndarray) else values
        for values in edge_values
    ]


def _domain(graph: Graph, node: PatternNode, conditions: list[Condition], unique: bool) -> Domain:
    types = tuple(sorted(map(graph.type_names.index, node.types))) or tuple(range(len(graph.type_names)))
    pinned = None if node.pin is None else graph.find_id(node.pin)
    if pinned is not None and int(graph.node_type[pinned]) in types:
        types = (int(graph.node_type[pinned]),)
    span = type_span(graph, types)
    condition = _all_of(conditions)
    mask = None if condition is None else node_mask(graph, condition, *span)
    if node.pin is not None:
        only = np.zeros(span.size, np.bool_)
        if pinned is not None and span.start <= pinned < span.stop:
            only[pinned - span.start] = True
        mask = only if mask is None else mask & only
    return Domain(types, span, mask, node.variable if unique else (types, node.pin, frozenset(conditions)))


def _all_of(conditions: list[Condition]) -> Condition | None:
    return None if not conditions else conditions[0] if len(conditions) == 1 else And(tuple(conditions))
