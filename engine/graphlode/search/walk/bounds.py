"""The pass along a tree over the walk's lists of pairs: for bounds, and for counts."""

import numpy as np
from numpy.typing import NDArray

from graphlode.compiled import frozen, kernel
from graphlode.network.ordering import best_first
from graphlode.query.scoring import combine, fold, fold_columns
from graphlode.search.problem import Problem
from graphlode.search.strands import Strand
from graphlode.search.trees import Arc, Tree, TreePass, lay_out
from graphlode.search.walk.lists import PairLists, Seeds, pair_lists

Column = NDArray[np.float64]
"""A number for each network node."""


def walked_tree(problem: Problem, order: list[int]) -> Tree[Strand]:
    """The arc from the latest node leads on, so that the bounds follow a cycle the long way round."""
    return lay_out(problem.strands, order, lambda number, step: (-step, -number))


class Bounds(TreePass[Strand, Column]):
    """The best score beyond each arc. For a cheapest path that is the distance to its end."""

    def __init__(self, problem: Problem, order: list[int]) -> None:
        super().__init__()
        self.problem, self.tree = problem, walked_tree(problem, order)
        self.lists = {arc.number: pair_lists(problem, arc.edge, arc.near) for arc in self.tree.arcs}
        self._of_root = self.gather(order[0], self.tree.leaving[order[0]])

    @property
    def best(self) -> float:
        return float(self._of_root.max(initial=-np.inf))

    def beyond(self, node: int) -> Column | None:
        """None if every allowed node fits and adds nothing."""
        return self.at[node] if self.tree.leaving[node] else self.problem.domains[node].value

    def seeds(self, ranked: bool) -> Seeds:
        nodes = np.flatnonzero(self._of_root > -np.inf).astype(np.int32)
        if ranked:
            nodes = nodes[best_first(self._of_root[nodes])]
        return Seeds(nodes, self._of_root[nodes])

    # Columns are kept for the whole question, since the lengths of a path have most of them in common.

    def start(self, node: int) -> Column:
        value = self.problem.domains[node].value
        return self.closing_at(node) if value is None else value

    def closing_at(self, node: int) -> Column:
        domain, mode = self.problem.domains[node], self.problem.mode
        return self.problem.effort.once(
            (domain, mode), lambda: np.where(domain.among_all(), fold(mode, ()), -np.inf)
        )

    def along(self, arc: Arc[Strand], onward: Column) -> Column:
        lists, mode = self.lists[arc.number], self.problem.mode
        return self.problem.effort.once((lists, id(onward), mode), lambda: best_onward(lists, onward, mode))

    def join(self, arc: Arc[Strand], total: Column, branch: Column) -> Column:
        mode = self.problem.mode
        return self.problem.effort.once(
            (id(total), id(branch), mode), lambda: fold_columns(mode, [total, branch])
        )


class TreeCounts(TreePass[Strand, Column]):
    """The number of ways to lay a tree on the network, if its nodes need not differ."""

    def __init__(self, problem: Problem) -> None:
        super().__init__()
        self.problem = problem

    def start(self, node: int) -> Column:
        return self.problem.domains[node].among_all().astype(np.float64)

    def along(self, arc: Arc[Strand], onward: Column) -> Column:
        lists, sums = pair_lists(self.problem, arc.edge, arc.near), np.empty(len(onward))
        _add_up(frozen(lists.offsets), frozen(lists.neighbors), frozen(onward), sums)
        return sums

    def join(self, arc: Arc[Strand], total: Column, branch: Column) -> Column:
        return np.multiply(total, branch, out=total)


def best_onward(lists: PairLists, beyond: Column, mode: int) -> Column:
    """For each near node, its best pair together with what lies beyond that pair's far node."""
    reached = np.empty(len(lists.offsets) - 1)
    _reach(
        frozen(lists.offsets), frozen(lists.neighbors), frozen(lists.values), frozen(beyond), mode, reached
    )
    return reached


@kernel
def _reach(
    offsets: NDArray[np.int64],
    neighbors: NDArray[np.int32],
    values: Column,
    beyond: Column,
    mode: int,
    reached: Column,
) -> None:
    for node in range(len(reached)):
        best = -np.inf
        for place in range(offsets[node], offsets[node + 1]):
            best = max(best, combine(mode, values[place], beyond[neighbors[place]]))
        reached[node] = best


@kernel
def _add_up(offsets: NDArray[np.int64], neighbors: NDArray[np.int32], weights: Column, sums: Column) -> None:
    for node in range(len(sums)):
        total = 0.0
        for place in range(offsets[node], offsets[node + 1]):
            total += weights[neighbors[place]]
        sums[node] = total
