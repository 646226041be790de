"""The exact part: the search kernel, run on the pattern and then on what is left without one or two edges."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from graphlode.control import Deadline
from graphlode.modes.near.conditions import JointCondition, all_hold, joint_conditions
from graphlode.modes.near.dropping import Dropped, can_be_forbidden, droppable, without
from graphlode.modes.near.fits import Fits
from graphlode.modes.near.mappings import Mappings, ranked
from graphlode.modes.near.settle import settle
from graphlode.query.model import MAX_K
from graphlode.search.by_weight.finding import Found

MOST_MISSING = 2


class ExactSearch:
    """The K best matches that hold together and miss at most MOST_MISSING edges."""

    def __init__(self, fits: Fits, k: int, deadline: Deadline, on_progress: Callable[[], None]) -> None:
        self._fits, self._k, self._deadline, self._on_progress = fits, k, deadline, on_progress
        self._kept = Mappings.blank(fits)
        self._running: tuple[Dropped, Found] | None = None
        self.searches = 0
        self.proven = -1
        """The list is right for matches that miss up to this many edges."""

    @cached_property
    def conditions(self) -> list[JointCondition]:
        return joint_conditions(self._fits)

    def best(self) -> Mappings:
        """The best so far. Another thread may ask."""
        running, kept = self._running, self._kept
        return kept if running is None else self._merged(kept, self._verified(*running)[0])

    def run(self) -> bool:
        """False if it could not finish."""
        for count in range(MOST_MISSING + 1):
            room = self._k - self._kept.size
            for dropped in droppable(self._fits, count) if count else [()]:
                if (count and self._deadline.passed) or not self._search(dropped, room):
                    return False
                self._on_progress()
            self.proven = count
            if self._kept.size == self._k:
                break
        return True

    def _search(self, dropped: Dropped, wanted: int) -> bool:
        fits = self._fits
        pattern, ranking = without(fits, dropped), fits.ranking
        while True:
            self.searches += 1
            watch = partial(self._watch, dropped)
            found = fits.search(
                pattern, ranking, wanted, self._deadline, floor=self._floor(), on_progress=watch
            )
            verified, unchanged = self._verified(dropped, found)
            self._kept, self._running = self._merged(self._kept, verified), None
            if not found.complete or (unchanged and not ranking.all_mappings):
                return found.complete
            if ranking.all_mappings:
                if len(found.scores) < wanted or found.scores[-1] <= self._floor(leeway=1e-12):
                    return True
                if wanted == MAX_K:
                    return False
            # A mapping that could do better may have hidden a sound one that uses the same edges.
            ranking, wanted = replace(ranking, all_mappings=True), min(MAX_K, 8 * wanted)

    def _watch(self, dropped: Dropped, found: Found) -> None:
        self._running = dropped, found
        self._on_progress()

    def _floor(self, leeway: float = 0.0) -> float:
        """The score to beat. Once the list is full, its last match is of the kind being searched for."""
        if self._kept.size < self._k:
            return -np.inf
        score = float(self._fits.scores(self._kept.edges[-1:])[0])
        return score + abs(score) * leeway

    def _merged(self, kept: Mappings, more: Mappings) -> Mappings:
        return ranked(self._fits, Mappings.joined([kept, more]), self._k) if more.size else kept

    def _verified(self, dropped: Dropped, found: Found) -> tuple[Mappings, bool]:
        """Those found that truly miss this many edges, and whether all of them stand as they were found."""
        fits = self._fits
        given = Mappings.blank(fits, len(found.scores))
        given.nodes[:] = found.nodes
        given.edges[:, [place for place in range(given.edges.shape[1]) if place not in dropped]] = found.edges
        if not given.size or (
            not fits.has_late_conditions and all(can_be_forbidden(fits, place) for place in dropped)
        ):
            return given, True
        settled = settle(fits, self.conditions if fits.tangled else [], given)
        valid = all_hold(self.conditions if fits.has_late_conditions else [], *settled)
        unchanged = bool(valid.all() and (settled.edges == given.edges).all())
        return settled.take(valid & (settled.missing == len(dropped))), unchanged
