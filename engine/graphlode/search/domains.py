"""The network nodes that one pattern node may take."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from graphlode.compiled import frozen
from graphlode.index.links import type_span
from graphlode.index.relation import Span
from graphlode.network.graph import Graph
from graphlode.pattern.model import Expression, PatternNode
from graphlode.pattern.tree import all_of
from graphlode.query.evaluate import Nodes, holds
from graphlode.query.scoring import SUM, fold
from graphlode.search.effort import Effort
from graphlode.search.elements import OWN, Terms, total_of

Mask = NDArray[np.bool_] | None
"""Which nodes of a range are allowed; None allows all."""


@dataclass(frozen=True, eq=False)
class Domain:
    """Pattern nodes with equal types, pins and conditions get the same object, and so can swap places."""

    types: tuple[int, ...]
    span: Span
    """The shortest range that holds all nodes of those types."""
    allowed: Span
    """The shortest range that holds all nodes that fit."""
    node_count: int
    scores: NDArray[np.float64] | float
    """What each node of `allowed` adds to an ORDER BY, or the score that adds nothing."""
    fitting: Mask = None
    """Over `allowed`."""

    @cached_property
    def size(self) -> int:
        return self.allowed.size if self.fitting is None else int(np.count_nonzero(self.fitting))

    @cached_property
    def mask(self) -> Mask:
        """Over `span`."""
        return None if self.size == self.span.size else self._laid_over(self.span)

    def among_all(self) -> NDArray[np.bool_]:
        """The same over the whole network."""
        return self._laid_over(Span(0, self.node_count))

    @cached_property
    def value(self) -> NDArray[np.float64] | None:
        """Each network node's own score, or -inf. None if all that are `allowed` fit and score nothing."""
        if self._is_plain:
            return None
        value, fitting = np.full(self.node_count, -np.inf), self.fitting
        value[slice(*self.allowed)] = (
            self.scores if fitting is None else np.where(fitting, self.scores, -np.inf)
        )
        return frozen(value)

    @property
    def nbytes(self) -> int:
        """Once `mask` and `value` are made."""
        masked = self.span.size if self.size < self.span.size else 0
        return masked if self._is_plain else 2 * masked + np.size(self.scores) * 8 + self.node_count * 8

    def meets(self, other: Domain) -> bool:
        """Whether some node fits both."""
        both = Span(max(self.allowed.start, other.allowed.start), min(self.allowed.stop, other.allowed.stop))
        marks = [each._fitting_in(both) for each in (self, other) if each.fitting is not None]
        return both.size > 0 and (not marks or bool((marks[0] & marks[-1]).any()))

    def only(self, kept: NDArray[np.bool_]) -> Domain:
        """Without the nodes that this mask over `allowed` leaves out."""
        kept = kept if self.fitting is None else kept & self.fitting
        marks = kept.tobytes()  # Bytes can be searched from the end.
        own = slice(max(marks.find(1), 0), marks.rfind(1) + 1)
        return replace(
            self,
            allowed=Span(self.allowed.start + own.start, self.allowed.start + own.stop),
            scores=self.scores if isinstance(self.scores, float) else self.scores[own],
            fitting=None if kept[own].all() else kept[own],
        )

    @property
    def _is_plain(self) -> bool:
        return self.fitting is None and isinstance(self.scores, float)

    def _fitting_in(self, span: Span) -> NDArray[np.bool_]:
        assert self.fitting is not None
        return self.fitting[span.start - self.allowed.start :][: max(span.size, 0)]

    def _laid_over(self, span: Span) -> NDArray[np.bool_]:
        mask, start = np.zeros(span.size, np.bool_), self.allowed.start - span.start
        mask[start : start + self.allowed.size] = True if self.fitting is None else self.fitting
        return mask


def node_domain(
    effort: Effort, node: PatternNode, conditions: tuple[Expression, ...], mode: int, terms: Terms = ()
) -> Domain:
    key = "domain", frozenset(node.types), node.pin, frozenset(conditions), mode, terms
    return effort.recent(key, lambda: domain_of(effort.graph, node, conditions, mode, terms))


def domain_of(
    graph: Graph, node: PatternNode, conditions: tuple[Expression, ...], mode: int = SUM, terms: Terms = ()
) -> Domain:
    """`conditions` and `terms` call the node OWN."""
    types = tuple(sorted(map(graph.type_names.index, node.types))) or tuple(range(len(graph.type_names)))
    span = allowed = type_span(graph, types) if types else Span(0, 0)
    pinned = None if node.pin is None else graph.find_id(node.pin)
    if pinned is not None and graph.node_type[pinned] in types:
        types, allowed = (int(graph.node_type[pinned]),), Span(pinned, pinned + 1)
        span = type_span(graph, types)
    elif node.pin is not None:
        allowed = Span(span.start, span.start)
    domain = Domain(types, span, allowed, graph.node_count, fold(mode, ()))
    if not allowed.size:
        return domain
    bindings, masks = {OWN: Nodes(slice(*allowed))}, []
    if types[-1] - types[0] >= len(types):
        masks.append(np.isin(graph.node_type[slice(*allowed)], types))
    if conditions:
        masks.append(holds(all_of(conditions), graph, bindings))
    if terms:
        domain = replace(domain, scores=total_of(terms, graph, bindings))
    return domain.only(masks[0] & masks[-1]) if masks else domain


def excluding(effort: Effort, domain: Domain, nodes: tuple[int, ...]) -> Domain:
    def build() -> Domain:
        kept = np.ones(domain.node_count, np.bool_)
        kept[list(nodes)] = False
        return domain.only(kept[slice(*domain.allowed)])

    return effort.recent((domain, nodes), build) if nodes else domain
