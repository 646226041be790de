"""Expressions about a single pattern element, written without its variable so that equal ones are equal."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from graphlode.network.graph import Graph
from graphlode.pattern.model import Expression
from graphlode.pattern.tree import rename
from graphlode.query.evaluate import Entries, Nodes, numbers_of

OWN = "_"
"""Stands for the element's variable."""
Terms = tuple[tuple[float, Expression], ...]
"""Factors and expressions, which add up to the element's part in an ORDER BY."""
_MISSING = -1e200


def anonymous(expressions: Sequence[Expression], variable: str) -> tuple[Expression, ...]:
    return tuple(dict.fromkeys(rename(expression, {variable: OWN}) for expression in expressions))


def total_of(terms: Terms, graph: Graph, bindings: Mapping[str, Nodes | Entries]) -> NDArray[np.float64]:
    """An element for which a term has no value ranks last, but still matches."""
    with np.errstate(over="ignore", invalid="ignore"):
        total = np.sum([factor * numbers_of(term, graph, bindings) for factor, term in terms], axis=0)
    return np.where(np.isfinite(total), total, _MISSING)
