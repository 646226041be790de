"""The sets of edges that a pattern can do without, and the pattern that is left."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, permutations, product

import numpy as np

from graphlode.modes.near.conditions import waived
from graphlode.modes.near.fits import Fits
from graphlode.pattern.model import HasEdge, Not, Pattern, variables_of
from graphlode.pattern.tree import conjuncts
from graphlode.query.passes.shape import connected_to

Dropped = tuple[int, ...]
"""Positions of pattern edges."""


def stays_connected(pattern: Pattern, dropped: Dropped) -> bool:
    rest = [edge for place, edge in enumerate(pattern.edges) if place not in dropped]
    return len(connected_to(pattern.nodes[0].variable, rest)) == len(pattern.nodes)


def droppable(fits: Fits, count: int, in_pieces: bool = False) -> Iterator[Dropped]:
    """Each set of this many edges that may be missing, but only one of a set's mirror images.

    Unless `in_pieces`, the rest must stay connected.
    """
    ties, symmetry = fits.ties, fits.problem.symmetry()
    impossible = tuple(place for place, tie in enumerate(ties) if not len(tie.relation))
    if len(impossible) > count or not set(impossible).isdisjoint(fits.required):
        return
    # Matches that lack a light edge tend to score best, and found early they cut the later searches short.
    possible = sorted(
        set(range(len(ties))) - {*impossible, *fits.required}, key=lambda place: ties[place].relation.score[0]
    )
    met: defaultdict[tuple[int, ...], list[tuple[int, ...]]] = defaultdict(list)
    for more in combinations(possible, count - len(impossible)):
        dropped = (*impossible, *more)
        if not (in_pieces or stays_connected(fits.pattern, dropped)):
            continue
        if not (symmetry.trivial or fits.has_late_conditions) and set(dropped).isdisjoint(fits.tangled):
            alike = met[tuple(sorted(id(ties[place].relation) for place in dropped))]
            spellings = list(_spellings([ties[place].ends for place in dropped]))
            if any(symmetry.maps(earlier, ends) for earlier in alike for ends in spellings):
                continue
            alike.append(spellings[0])
        yield dropped


def _spellings(pairs: list[tuple[int, int]]) -> Iterator[tuple[int, ...]]:
    for ordered in permutations(pairs):
        for turned in product(*((pair, pair[::-1]) for pair in ordered)):
            yield sum(turned, ())


def can_be_forbidden(fits: Fits, place: int) -> bool:
    """Whether this edge is missing just where no edge of its direction and labels joins its ends."""
    variable, measure = fits.pattern.edges[place].variable, fits.ranking.measure
    if place in fits.tangled or any(variable in variables_of(part) for part in fits.pattern.conditions):
        return False
    if variable in fits.query.row_filters:
        return False
    return measure == "weight" or fits.indexes.cached(
        ("finite", measure), lambda: bool(np.isfinite(fits.indexes.values(measure)).all())
    )


def without(fits: Fits, dropped: Dropped, forbidding: bool = True) -> Pattern:
    """The pattern less these edges, which are forbidden wherever forbidden means the same as missing."""
    pattern = fits.pattern
    gone = {pattern.edges[place].variable for place in dropped}
    left = (waived(condition, gone) for condition in pattern.conditions)
    forbidden = (
        Not(HasEdge(edge.source, edge.target, edge.directed, edge.labels))
        for edge in (
            pattern.edges[place] for place in dropped if forbidding and can_be_forbidden(fits, place)
        )
    )
    return Pattern(
        pattern.nodes,
        tuple(edge for place, edge in enumerate(pattern.edges) if place not in dropped),
        (*conjuncts(part for part in left if part is not None), *forbidden),
    )
