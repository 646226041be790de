"""Ranking by ORDER BY: a sum of terms on single elements fits the bounds, and anything else is streamed."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np
import polars as pl

from graphlode.network.graph import Graph
from graphlode.pattern.model import Expression, Variable, variables_of
from graphlode.pattern.tree import rename
from graphlode.query.linear import linear
from graphlode.query.model import SCORE
from graphlode.query.operators import floats
from graphlode.query.shapes import Shape
from graphlode.search.blocks import Block
from graphlode.search.elements import OWN
from graphlode.search.problem import Objective


class Ordering(NamedTuple):
    """How the search for one shape serves the query's ORDER BY."""

    objective: Objective | None = None
    sign: float = 1.0
    constant: float = 0.0
    """The first key, times `sign`, is the objective plus this."""
    breaks_ties: bool = False
    every_choice: bool = False
    """The kernel cannot tell which of a mapping's choices of entries is the best."""
    variables: frozenset[str] = frozenset()

    def bar(self, key: pl.Series | None) -> float:
        if self.objective is None or key is None:
            return -np.inf
        reached = self.sign * float(floats(key)[0])
        rounding = (abs(reached) + abs(self.constant)) * 2.0**-48
        return reached - self.constant + (-1024 * rounding - 1e-300 if self.breaks_ties else rounding)


def ordering(graph: Graph, shape: Shape) -> Ordering:
    order, pattern = shape.asked.order, shape.query.pattern
    read = [variables_of(shape.unrolled(key.expression)) for key in order]
    edges = {edge.variable for edge in pattern.edges} | {SCORE}
    reads_edges = [not variables.isdisjoint(edges) for variables in read]
    plain = Ordering(every_choice=any(reads_edges), variables=frozenset().union(*read))
    # Where the order says nothing of the rows, the kernel's scores are needed to choose among them.
    if not order or (shape.query.events and not any(reads_edges)):
        return plain
    nothing = Block(graph, shape, np.empty((0, len(pattern.nodes) + len(pattern.edges)), np.int32))
    dtype = nothing.evaluate(order[0].expression).dtype
    if not (dtype.is_numeric() or dtype.is_temporal()):
        return plain
    form, sign = linear(shape.unrolled(order[0].expression)), 1.0 if order[0].descending else -1.0
    terms: defaultdict[str, list[tuple[float, Expression]]] = defaultdict(list)
    ranking, score_factor = shape.query.ranking, 0.0
    for part, factor in form.factors.items():
        variables = variables_of(part)
        if part == Variable(SCORE) and ranking.aggregate in ("sum", "mean"):
            divisor = max(len(pattern.edges), 1) if ranking.aggregate == "mean" else 1
            score_factor = sign * factor * (-1 if ranking.lowest else 1) / divisor
        elif len(variables) == 1 and SCORE not in variables:
            terms[min(variables)].append((sign * factor, rename(part, {min(variables): OWN})))
        else:
            return plain
    return plain._replace(
        objective=Objective({variable: tuple(own) for variable, own in terms.items()}, score_factor),
        sign=sign,
        constant=sign * form.constant,
        breaks_ties=len(order) > 1,
        every_choice=any(reads_edges[1:]) or not shape.query.events,
    )
