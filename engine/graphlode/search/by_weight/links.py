"""A problem as the plan by weight reads it: the strands between two nodes as one link, with its relation."""

from __future__ import annotations

from collections.abc import Sequence, Set
from dataclasses import dataclass, fields, replace
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphlode.index.links import EdgeFit, LinkKind, OwnValues, label_codes
from graphlode.index.relation import Relation, Side
from graphlode.pattern.tree import all_of
from graphlode.search.problem import Problem
from graphlode.search.strands import Strand, fitting_values
from graphlode.search.symmetry import Symmetry

EdgeValues = Sequence[NDArray[np.float64]]
"""For each pattern edge, what the network's edges are worth to it in the place of the ranked measure.

An array is read as `OwnValues.values`. Pattern edges that are given one array can be mirror images.
"""


class Link(NamedTuple):
    """All pattern edges between two pattern nodes."""

    left: int
    right: int
    relation: Relation
    edges: tuple[int, ...]
    """The position in the pattern of each of the relation's edge columns."""
    plain: bool = False
    """Its score is the ranked measure itself, so the metapath weights bound it."""

    @property
    def ends(self) -> tuple[int, int]:
        return self.left, self.right

    def other(self, node: int) -> int:
        return self.left + self.right - node

    def side(self, node: int) -> Side:
        return self.relation.sides[node != self.left]


@dataclass(frozen=True)
class Linked(Problem):
    """A problem with its links. The plan by weight ignores `late_conditions`."""

    fits: list[EdgeFit]
    """Each strand, seen from its source."""
    links: list[Link]
    links_at: list[dict[int, int]]
    """For each pattern node, the link to each of its neighbours."""

    @property
    def adds_up(self) -> bool:
        return self.query.ranking.aggregate in ("sum", "mean")

    def symmetry(self) -> Symmetry:
        """Links can be mirror images only where they share a relation, and so can share its pointer."""
        unique, forbidden = self.entanglement(self.joint_conditions)
        for edge in self.pattern.edges:
            unique |= set(edge.ends) if edge.variable in unique else set()
        sides = {(near, link.other(near)): link.side(near) for link in self.links for near in link.ends}
        return Symmetry(self.node_colours(unique), sides, forbidden, trivial=self.query.ranking.all_mappings)


def link_problem(
    problem: Problem,
    edge_values: EdgeValues = (),
    in_triangles: Set[frozenset[int]] = frozenset(),
    scale: float = 1.0,
) -> Linked:
    """Between the nodes `in_triangles` only edges in a triangle count. `scale` multiplies all scores."""
    domains, strands, ranking = problem.domains, problem.strands, problem.query.ranking
    first_use = {id(values): place for place, values in enumerate(edge_values)}
    given = [OwnValues(first_use[id(values)], values, lasting=False) for values in edge_values]
    fits = [_edge_fit(strand, given[at] if given else None, scale) for at, strand in enumerate(strands)]
    entangled = problem.entanglement(problem.joint_conditions).variables
    scoring = replace(strands[0].kind.ranking, induced=ranking.induced)

    def describe(left: int, right: int, numbers: list[int]) -> tuple[LinkKind, int, int, tuple[int, ...]]:
        seen = {at: fits[at] if strands[at].source == left else fits[at].turned() for at in numbers}
        ordered = tuple(sorted(numbers, key=lambda at: repr(seen[at])) if len(numbers) > 1 else numbers)
        # A minimum only shows in the relation where several edges or an uncounted one are scored.
        as_sum = ranking.aggregate == "min" and len(numbers) == 1 and fits[numbers[0]].importance != 0
        kind = LinkKind(
            domains[left].types,
            domains[right].types,
            tuple(seen[at] for at in ordered),
            replace(scoring, aggregate="sum") if as_sum else scoring,
            keep_choices=any(problem.pattern.edges[at].variable in entangled for at in numbers),
            in_triangle=frozenset((left, right)) in in_triangles,
        )
        return kind, left, right, ordered

    described = []
    for pair, numbers in problem.bundles.items():
        first, second = sorted(pair, key=lambda node: (domains[node].types, node))
        description = describe(first, second, numbers)
        if domains[first].types == domains[second].types and not description[0].symmetric:
            # Mirror-image links must share one relation for their symmetry to be seen.
            description = max(
                description, describe(second, first, numbers), key=lambda way: repr(way[0].fits)
            )
        described.append(description)
    relations = problem.effort.indexes.relations(kind for kind, *_ in described)
    links = [
        Link(left, right, relations[kind], edges, _is_plain(kind)) for kind, left, right, edges in described
    ]
    links_at: list[dict[int, int]] = [{} for _ in domains]
    for number, link in enumerate(links):
        links_at[link.left][link.right] = links_at[link.right][link.left] = number
    stated = {field.name: getattr(problem, field.name) for field in fields(Problem)}
    return Linked(**stated, fits=fits, links=links, links_at=links_at)


def _edge_fit(strand: Strand, own: OwnValues | None, scale: float) -> EdgeFit:
    kind, effort, tested = strand.kind, strand.effort, strand.kind.conditions
    if kind.row_filter is not None:
        # The totals of filtered rows are in no index, and the conditions must be tested on them.
        kind, tested = kind._replace(most_parallel=None), ()
        own = OwnValues(
            kind, effort.recent(("values", kind), partial(fitting_values, effort, kind, strand.table))
        )
    return EdgeFit(
        direction=int(strand.directed),
        labels=label_codes(effort.graph, kind.labels),
        condition=all_of(tested) if tested else None,
        importance=kind.importance * scale,
        target=kind.target,
        own=own,
    )


def _is_plain(kind: LinkKind) -> bool:
    fit = kind.fits[0]
    return len(kind.fits) == 1 and fit.importance == 1 and fit.target is None and fit.own is None
