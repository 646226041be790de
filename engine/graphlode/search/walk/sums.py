"""Counting by inclusion and exclusion over the nodes that could coincide.

If nodes need not differ, a branch of the pattern is a sum over each node's neighbours and is not walked.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import reduce
from itertools import islice
from math import factorial, prod

import numpy as np
from numpy.typing import NDArray

from graphlode.compiled import address
from graphlode.pattern.model import Pattern, PatternEdge, PatternNode
from graphlode.search.domains import Domain
from graphlode.search.problem import Problem
from graphlode.search.strands import Strand
from graphlode.search.trees import Arc
from graphlode.search.walk import layout
from graphlode.search.walk.bounds import Bounds, TreeCounts
from graphlode.search.walk.plans import node_order, node_plan
from graphlode.search.walk.ring_sums import Weights, is_ring, ring_sums
from graphlode.search.walk.running import counted, new_lanes, run_out

Merging = list[list[int]]
"""The pattern's nodes in groups, each of which takes one network node."""
_MOST_MERGINGS = 256
_EXACT_IN_FLOAT = 2.0**53
_WRAP = 2**64


def mergings(problem: Problem) -> list[Merging]:
    """The terms of the sum, or none if sums do not serve this problem."""
    saves_steps = is_ring(problem) or any(len(at) == 1 for at in problem.strands_at)
    if not saves_steps or problem.joint_conditions or problem.effort.is_shared:
        return []
    found = list(islice(_mergings(problem, []), _MOST_MERGINGS + 1))
    return found if len(found) <= _MOST_MERGINGS else []


def count_by_sums(problem: Problem, terms: list[Merging]) -> int | None:
    """The number of mappings. None if it was stopped, or a number on the way is too large to be exact."""
    total = 0
    for groups in terms:
        ways = None if problem.effort.must_stop() else _homomorphisms(_merged(problem, groups))
        if ways is None or not problem.effort.complete:
            return None  # A sum that lacks some terms is no lower bound.
        total += ways * prod((-1) ** (len(group) - 1) * factorial(len(group) - 1) for group in groups)
    return total


def _mergings(problem: Problem, groups: Merging) -> Iterator[Merging]:
    """The ways to put the nodes in groups that could each be one network node."""
    node = sum(map(len, groups))
    if node == len(problem.domains):
        yield groups
        return
    yield from _mergings(problem, [*groups, [node]])
    for place, group in enumerate(groups):
        if all(
            frozenset((node, other)) not in problem.bundles
            and problem.domains[node].meets(problem.domains[other])
            for other in group
        ):
            yield from _mergings(problem, [*groups[:place], [*group, node], *groups[place + 1 :]])


def _merged(problem: Problem, groups: Merging) -> Problem:
    place = {node: number for number, group in enumerate(groups) for node in group}
    domains = [reduce(_shared, [problem.domains[node] for node in group]) for group in groups]
    strands = []
    for strand in problem.strands:
        ends = [place[end] for end in strand.ends]
        source, target = ends if strand.directed else sorted(ends)
        strands.append(replace(strand, source=source, target=target))
    return _reshaped(problem, domains, list(dict.fromkeys(strands)))


def _reshaped(problem: Problem, domains: list[Domain], strands: list[Strand]) -> Problem:
    """Another shape, for a problem whose conditions are all in its domains and strands."""
    nodes = tuple(PatternNode(str(place)) for place in range(len(domains)))
    edges = tuple(PatternEdge(str(strand.source), str(strand.target), strand.directed) for strand in strands)
    return replace(
        problem, query=replace(problem.query, pattern=Pattern(nodes, edges)), domains=domains, strands=strands
    )


def _shared(one: Domain, other: Domain) -> Domain:
    return one if one is other else _within(one, other.among_all())


def _within(domain: Domain, kept: NDArray[np.bool_]) -> Domain:
    return domain.only(kept[slice(*domain.allowed)])


def _homomorphisms(problem: Problem) -> int | None:
    """The mappings in which nodes need not differ. None if a number on the way is too large to be exact."""
    left, ways = dict(enumerate(problem.strands)), TreeCounts(problem)
    branches: dict[int, list[Arc[Strand]]] = {node: [] for node in range(len(problem.domains))}
    while leaf := _a_leaf(branches, left):
        node, number = leaf
        strand = left.pop(number)
        branches[strand.other(node)].append(Arc(number, strand, strand.other(node), node, branches.pop(node)))
    weights, strands = {node: ways.gather(node, arcs) for node, arcs in branches.items()}, list(left.values())
    # No factor is between 0 and 1, so a product that is small enough was exact all the way.
    if any(each.max(initial=0) >= _EXACT_IN_FLOAT for each in ways.at.values()):
        return None
    if not strands:
        return _exact_sum(*weights.values())
    place = {node: number for number, node in enumerate(weights)}
    domains = [_within(problem.domains[node], weight > 0) for node, weight in weights.items()]
    strands = [replace(each, source=place[each.source], target=place[each.target]) for each in strands]
    core, of_core = _reshaped(problem, domains, strands), list(weights.values())
    by_halves = _exact_sum(ring_sums(core, of_core)) if is_ring(core) else None
    return _weighted_core(core, of_core) if by_halves is None else by_halves


def _a_leaf(nodes: Iterable[int], strands: dict[int, Strand]) -> tuple[int, int] | None:
    for node in nodes:
        if len(own := [number for number, strand in strands.items() if node in strand.ends]) == 1:
            return node, own[0]
    return None


def _exact_sum(numbers: Weights) -> int | None:
    if not numbers.max(initial=0) < _EXACT_IN_FLOAT:
        return None
    whole = numbers.astype(np.int64)
    return (int((whole >> 32).sum()) << 32) + int((whole & 0xFFFFFFFF).sum())


def _weighted_core(core: Problem, weights: list[Weights]) -> int | None:
    bounds = Bounds(core, node_order(core))
    prepared = node_plan(bounds, None, layout.COUNT, nodes_only=len(weights))
    prepared.set(distinct=False, tallied=True, weighted=True)
    prepared.plan.roles["weight"] = [address(weight) for weight in weights]
    lanes = new_lanes(core.effort, prepared, bounds.seeds(ranked=False).numbers)
    run_out(core.effort, prepared, lanes)
    wrapped = counted(lanes) % _WRAP
    rough = sum(float(lane.cursor[0]["rough_count"]) for lane in lanes)
    return wrapped + round((rough - wrapped) / _WRAP) * _WRAP if rough < 2.0**90 else None
