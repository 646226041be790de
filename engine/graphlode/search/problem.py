"""A query of fixed shape tied to one network: what each element may take, and what joins them."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Container, Hashable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

import numpy as np

from graphlode.network.graph import Graph
from graphlode.network.per_graph import per_graph
from graphlode.pattern.model import Expression, HasEdge, Not, Pattern, PatternEdge, variables_of
from graphlode.pattern.tree import rename
from graphlode.query.conditions import entry_table
from graphlode.query.model import Query
from graphlode.query.scoring import SUM, Ranking
from graphlode.records import Records
from graphlode.search.checks import Checks, can_compile, whole_columns
from graphlode.search.domains import Domain, excluding, node_domain
from graphlode.search.effort import Effort
from graphlode.search.elements import OWN, Terms, anonymous
from graphlode.search.gaps import time_gaps
from graphlode.search.strands import FitKind, Strand


class Objective(NamedTuple):
    """An ORDER BY that is a sum, and is searched in place of the ranking's own score."""

    terms: Mapping[str, Terms]
    score_factor: float


class Entanglement(NamedTuple):
    """What conditions on several elements do to a pattern's symmetry."""

    variables: set[str]
    """Those that can swap places with no other."""
    forbidden: dict[tuple[int, int], frozenset[Hashable]]
    """The edges that may not join each ordered pair of nodes. A symmetry need only keep these."""


@dataclass(frozen=True)
class Problem:
    """What every plan starts from. Stating it reads no edges."""

    effort: Effort
    query: Query
    mode: int
    """How scores combine."""
    domains: list[Domain]
    strands: list[Strand]
    joint_conditions: list[Expression]
    """Those about several elements that a kernel tests."""
    late_conditions: list[Expression]
    """Those that it cannot. They are tested on what it finds."""
    scores_nodes: bool

    @property
    def pattern(self) -> Pattern:
        return self.query.pattern

    @property
    def hopeless(self) -> bool:
        return not all(domain.size for domain in self.domains)

    @property
    def tolerance(self) -> float:
        """Scores within this share of each other tie, since sums in another order differ in the last bit."""
        return len(self.strands) * 2.0**-52 if self.mode == SUM else 0.0

    @cached_property
    def checks(self) -> Checks:
        tables = [strand.table for strand in self.strands]
        return Checks(self.effort, self.pattern, self.joint_conditions, self.domains, tables)

    @cached_property
    def bundles(self) -> dict[frozenset[int], list[int]]:
        """The strands between each pair of nodes."""
        bundles = defaultdict(list)
        for number, strand in enumerate(self.strands):
            bundles[strand.pair].append(number)
        return dict(bundles)

    @cached_property
    def strands_at(self) -> list[list[int]]:
        return [
            [number for number, strand in enumerate(self.strands) if node in strand.ends]
            for node in range(len(self.domains))
        ]

    @cached_property
    def neighbors(self) -> list[set[int]]:
        return [{self.strands[at].other(node) for at in own} for node, own in enumerate(self.strands_at)]

    def node_colours(self, unique: Container[str]) -> list[Hashable]:
        """Equal for nodes that may take the same network nodes. The `unique` variables equal no other."""
        return [
            node.variable if node.variable in unique else domain
            for node, domain in zip(self.pattern.nodes, self.domains, strict=True)
        ]

    @cached_property
    def gaps(self) -> Records:
        timed = [not strand.fit.untimed for strand in self.strands]
        return time_gaps(self.query, self.joint_conditions, timed, self.effort.graph.clock)

    @cached_property
    def constrained(self) -> bool:
        """Whether the times of some entries bound those of others."""
        flags = self.query.in_order or self.query.within is not None
        return bool(self.query.events and self.strands) and (
            flags or bool((self.gaps["most"] < np.inf).any())
        )

    @property
    def spanned(self) -> bool:
        """Whether some entry's time bounds another's from both sides."""
        return bool(((self.gaps["most"] < np.inf) & (self.gaps["least"] > -np.inf)).any())

    @property
    def has_crowded_pairs(self) -> bool:
        """Whether an induced pattern of events has parallel edges.

        Two of them may take rows of one network edge, so only the rows chosen show if another is left over.
        """
        return self.query.ranking.induced and self.query.events and len(self.bundles) < len(self.strands)

    @property
    def tests_entries_late(self) -> bool:
        edges = {edge.variable for edge in self.pattern.edges}
        return self.has_crowded_pairs or any(variables_of(late) & edges for late in self.late_conditions)

    def entanglement(self, conditions: Iterable[Expression]) -> Entanglement:
        place = {node.variable: number for number, node in enumerate(self.pattern.nodes)}
        variables: set[str] = set()
        forbidden: defaultdict[tuple[int, int], frozenset[Hashable]] = defaultdict(frozenset)
        for condition in conditions:
            if isinstance(condition, Not) and isinstance(edge := condition.operand, HasEdge):
                ends = place[edge.source], place[edge.target]
                forbidden[ends] |= {(int(edge.directed), edge.labels)}
                forbidden[ends[::-1]] |= {(-int(edge.directed), edge.labels)}
            else:
                variables |= variables_of(condition)
        return Entanglement(variables, dict(forbidden))


def state_problem(
    effort: Effort, query: Query, objective: Objective | None = None, without: tuple[int, ...] = ()
) -> Problem:
    """`without` are network nodes that only a pin may take."""
    graph, pattern = effort.graph, query.pattern
    own, joint = _split_conditions(query)
    mode, terms = (SUM, objective.terms) if objective else (query.ranking.mode, {})
    domains = []
    for node in pattern.nodes:
        name = node.variable
        domain = node_domain(effort, node, anonymous(own[name], name), mode, terms.get(name, ()))
        domains.append(excluding(effort, domain, without) if node.pin is None else domain)

    place = {node.variable: number for number, node in enumerate(pattern.nodes)}
    parallel = Counter(frozenset(edge.ends) for edge in pattern.edges)
    strands = [
        Strand(
            place[edge.source],
            place[edge.target],
            edge.directed and _any_directed(graph),
            _fit_kind(query, edge, own[edge.variable or ""], parallel[frozenset(edge.ends)], objective),
            entry_table(graph, query, edge.variable),
            effort,
        )
        for edge in pattern.edges
    ]
    columns = whole_columns(pattern, [strand.table for strand in strands]) if joint else {}
    early: list[Expression] = []
    late: list[Expression] = []
    for condition in joint:
        (early if can_compile(condition, graph, columns) else late).append(condition)
    return Problem(effort, query, mode, domains, strands, early, late, not terms.keys().isdisjoint(place))


def _split_conditions(query: Query) -> tuple[defaultdict[str, list[Expression]], list[Expression]]:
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


def _fit_kind(
    query: Query, edge: PatternEdge, conditions: list[Expression], parallel: int, objective: Objective | None
) -> FitKind:
    ranking, name = query.ranking, edge.variable or ""
    # All matches of one shape have as many edges, so means rank as sums do.
    aggregate = "sum" if ranking.aggregate == "mean" else ranking.aggregate
    return FitKind(
        events=query.events,
        row_filter=rename(query.row_filters[name], {name: OWN}) if name in query.row_filters else None,
        labels=tuple(sorted(edge.labels)),
        conditions=anonymous(conditions, name),
        ranking=Ranking(ranking.measure, aggregate, ranking.lowest),
        importance=edge.importance,
        target=edge.target_weight,
        needs_time=query.in_order or query.within is not None,
        most_parallel=parallel if ranking.induced else None,
        terms=objective.terms.get(name, ()) if objective else None,
        score_factor=objective.score_factor if objective else 0.0,
    )


@per_graph
def _any_directed(graph: Graph) -> bool:
    return bool(graph.directed.any())
