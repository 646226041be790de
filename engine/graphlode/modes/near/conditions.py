"""Conditions when edges may be missing: a test of a missing edge is waived, and all others must hold."""

from collections.abc import Set

import numpy as np
from numpy.typing import NDArray

from graphlode.modes.near.fits import MISSING, Fits
from graphlode.pattern.model import And, Condition, Not, Or, variables_of
from graphlode.query.evaluate import Entries, Nodes, holds

Numbers = NDArray[np.int32]


def waived(condition: Condition, missing: Set[str | None], negated: bool = False) -> Condition | None:
    """What is left of a condition without these edges, or None if nothing is."""
    if variables_of(condition).isdisjoint(missing):
        return Not(condition) if negated else condition
    if isinstance(condition, Not):
        return waived(condition.operand, missing, not negated)
    if not isinstance(condition, And | Or):
        return None
    parts = [waived(operand, missing, negated) for operand in condition.operands]
    left = tuple(part for part in parts if part is not None)
    if isinstance(condition, And) != negated:
        return And(left) if len(left) > 1 else next(iter(left), None)
    return Or(left) if len(left) == len(parts) else None


class JointCondition:
    """A condition on several elements, tested on many mappings at once."""

    def __init__(self, fits: Fits, condition: Condition) -> None:
        self._fits, self._condition = fits, condition
        variables, edges = variables_of(condition), fits.pattern.edges
        self.edges = [place for place, edge in enumerate(edges) if edge.variable in variables]
        self.nodes = {fits.node_at[name] for name in variables if name in fits.node_at}
        self.nodes.update(end for place in self.edges for end in fits.ties[place].ends)

    def holds(self, nodes: Numbers, edges: Numbers) -> NDArray[np.bool_]:
        """Rows that lack the same edges are tested together, on what is left of the condition."""
        fits, passed = self._fits, np.ones(len(nodes), np.bool_)
        named = {str(fits.pattern.edges[place].variable): place for place in self.edges}
        lacking = (edges[:, self.edges] == MISSING) @ np.exp2(np.arange(len(self.edges)))
        for rows in (np.flatnonzero(lacking == kind) for kind in np.unique(lacking)):
            left = waived(
                self._condition, {name for name, at in named.items() if edges[rows[0], at] == MISSING}
            )
            if left is not None:
                bindings: dict[str, Nodes | Entries] = {
                    name: Entries(fits.problem.strands[named[name]].table, edges[rows, named[name]])
                    if name in named
                    else Nodes(nodes[rows, fits.node_at[name]])
                    for name in variables_of(left)
                }
                passed[rows] = holds(left, fits.graph, bindings)
        return passed


def joint_conditions(fits: Fits) -> list[JointCondition]:
    return [JointCondition(fits, condition) for condition in fits.joint_conditions]


def all_hold(conditions: list[JointCondition], nodes: Numbers, edges: Numbers) -> NDArray[np.bool_]:
    passed = np.ones(len(nodes), np.bool_)
    for condition in conditions:
        passed[passed] = condition.holds(nodes[passed], edges[passed])
    return passed
