"""The order in which a plan binds the pattern's nodes. Any order is exact; their costs differ widely."""

import math
from random import Random

from graphlode.search.by_weight.links import Link, Linked

# Links whose scores spread within this factor of each other count as equally heavy.
_SAME_SPREAD = 4


def node_order(problem: Linked, seed: Link, sizes: list[int], attempt: int) -> list[int]:
    """Each attempt gives another order, for a search that the last one held up.

    Cycles close early, since that is where partial matches die. Links whose scores spread widely come before
    the others, since while their bounds are loose no choice among lighter links can be pruned.
    """
    links_at, order = problem.links_at, [seed.left, seed.right]
    has_cycles, light = len(problem.links) >= len(links_at), lightness(problem.links)
    random = Random(attempt) if attempt > 1 else None

    def urgency(node: int) -> tuple[float, ...]:
        bound = {other: number for other, number in links_at[node].items() if other in order}
        fanout = min(
            len(problem.links[number].relation) / max(sizes[other], 1) for other, number in bound.items()
        )
        closing = _steps_to_cycle(links_at, order, node) if has_cycles and len(bound) == 1 else 0
        own = beyond = min(light[number] for number in bound.values())
        if any(light):
            beyond = min(light[number] for number in _links_beyond(links_at, order, node))
        is_leaf = len(links_at[node]) == 1
        if random:
            return -len(bound), sizes[node] > 1, beyond, random.random()
        if attempt:
            return sizes[node] > 1, beyond, own, -len(bound), fanout, node
        return -len(bound), sizes[node] > 1, closing, beyond, own, is_leaf, fanout, node

    while len(order) < len(links_at):
        reached = {other for node in order for other in links_at[node]}.difference(order)
        order.append(min(sorted(reached), key=urgency) if len(reached) > 1 else reached.pop())
    return order


def lightness(links: list[Link]) -> list[int]:
    """0 for the links whose best score stands furthest above their median, and more for flatter ones."""
    scores = [link.relation.score for link in links]
    spreads = [min(float(score[0]) - float(score[len(score) // 2]), 1e300) for score in scores]
    widest = max(spreads)
    return [
        int(math.log(widest / max(spread, widest / 1e9), _SAME_SPREAD)) if widest > 1e-290 else 0
        for spread in spreads
    ]


def _links_beyond(links_at: list[dict[int, int]], bound: list[int], start: int) -> set[int]:
    """The links of a node, and of all that it leads to by way of unbound nodes."""
    reached = [start]
    for node in reached:
        reached += [other for other in links_at[node] if other not in bound and other not in reached]
    return {number for node in reached for number in links_at[node].values()}


def _steps_to_cycle(links_at: list[dict[int, int]], bound: list[int], start: int) -> int:
    """How far beyond a node, breadth first, the first cycle closes."""
    seen, layer = {*bound, start}, [(start, next(node for node in links_at[start] if node in bound))]
    for distance in range(len(links_at)):
        onward = []
        for node, parent in layer:
            for neighbor in links_at[node]:
                if neighbor != parent:
                    if neighbor in seen:
                        return distance
                    seen.add(neighbor)
                    onward.append((neighbor, node))
        layer = onward
    return len(links_at)
