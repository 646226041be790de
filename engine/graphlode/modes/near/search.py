"""The search for near matches: exact for as long as that is possible, and guided beyond."""

import time
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphlode.control import Cancelled, Control, Deadline, search_clock
from graphlode.dicts import Stats
from graphlode.errors import QueryError, suggest
from graphlode.index.indexes import Indexes
from graphlode.modes.near.allowance import Allowance
from graphlode.modes.near.asking import required_edges
from graphlode.modes.near.closest import by_bridges, closest
from graphlode.modes.near.dropping import stays_connected
from graphlode.modes.near.exact import MOST_MISSING, ExactSearch
from graphlode.modes.near.fits import Fits
from graphlode.modes.near.guided import guided_search
from graphlode.modes.near.low_rank import LowRank
from graphlode.modes.near.mappings import Mappings, holds_together, identities, ranked
from graphlode.modes.near.results import NearResult, describe
from graphlode.modes.near.similarity import Similarity, full_similarity
from graphlode.query.model import Query
from graphlode.search.keys import firsts, scrambled

SIMILARITIES = ("full", "low-rank")
# How long the exact search goes alone before the guided one supplies something to look at.
_HEAD_START, _HEAD_START_PER_EDGE = 0.25, 6e-8


class NearOptions(NamedTuple):
    """What `Network.near` takes beside the query."""

    similarity: str
    closest: bool
    require: Iterable[str] | str


def near(
    indexes: Indexes, query: Query, options: NearOptions, timeout: float | None, control: Control | None
) -> NearResult:
    deadline, required = Deadline(timeout, control), required_edges(query.pattern, options.require)
    if (similarity := options.similarity) not in SIMILARITIES:
        raise QueryError(f"similarity: unknown name {similarity!r}. {suggest(str(similarity), SIMILARITIES)}")
    if indexes.graph.origin is not None and not indexes.graph.edge_count:
        return NearResult(query.asked, [], True, {}, note="No row lies in this range of time.")
    try:
        indexes.metapaths(query.ranking.measure, 2, deadline.control)
    except Cancelled:
        return NearResult(
            query.asked, [], False, {}, approximate=True, note="Stopped before the search began."
        )
    return _Search(Fits(indexes, query, required), query, options, timeout, deadline).run()


class _Search:
    def __init__(
        self, fits: Fits, query: Query, options: NearOptions, timeout: float | None, deadline: Deadline
    ) -> None:
        self._fits, self._deadline, self._timed = fits, deadline, timeout is not None
        self._k, self._similarity, self._by_bridges = query.k, options.similarity, options.closest
        self._query = query
        self._allowance = Allowance(deadline.control, self._k)
        self._exact = ExactSearch(
            fits, self._k, deadline if self._timed else self._allowance, self._on_progress
        )
        self._guided: Mappings | None = None
        self._guided_in_time = False
        self._stats: Stats = {}
        self._started = time.perf_counter()
        head_start = _HEAD_START + _HEAD_START_PER_EDGE * fits.graph.edge_count
        self._guide_at = search_clock() + min(head_start, (timeout or np.inf) / 4)

    def run(self) -> NearResult:
        if not all(mask.any() for mask in self._fits.allowed):
            return self._so_far(True)
        self._deadline.publish(lambda: self._so_far(False))
        finished = self._exact.run()
        if self._needs_guidance():
            if self._guided is None and not self._deadline.control.stopped:
                self._guide()
            finished &= self._guided_in_time
        elif finished:
            self._guided = None  # The same answer, whether or not the exact search was quick.
        return self._closest(finished) if self._by_bridges else self._so_far(finished)

    def _closest(self, finished: bool) -> NearResult:
        """What the ranking by score has found is where the ranking by bridges starts."""
        self._deadline.control.report("Measuring bridges")
        deadline = self._deadline if self._timed else Allowance(self._deadline.control, self._k)
        found, proven = closest(self._fits, self._exact.conditions, self._listed(), self._k, deadline)
        return self._result(
            finished and not deadline.passed, found, found.missing <= min(proven, self._exact.proven)
        )

    def _on_progress(self) -> None:
        if (now := search_clock()) >= self._guide_at and not self._deadline.control.stopped:
            self._guide_at = np.inf
            if self._needs_guidance():
                self._guide()
                self._allowance.refund(search_clock() - now)

    def _needs_guidance(self) -> bool:
        """Whether there is room in the list, or a match in two pieces could miss less than all in it."""
        found, pattern = self._exact.best(), self._fits.pattern
        if found.size < self._k:
            return True
        places = range(len(pattern.edges))
        return found.missing[0] > 1 and not all(stays_connected(pattern, (place,)) for place in places)

    def _guide(self) -> None:
        started, control = time.perf_counter(), self._deadline.control
        control.report("Comparing the network's nodes with the pattern's")
        similarity = self._solve()
        self._stats["similarity_seconds"] = time.perf_counter() - started
        control.report("Growing near matches")
        self._guided = guided_search(self._fits, self._exact.conditions, similarity, self._k, self._deadline)
        self._guided_in_time = not self._deadline.passed
        self._stats["guided_seconds"] = time.perf_counter() - started

    def _solve(self) -> Similarity:
        fits = self._fits
        if self._similarity == "low-rank":
            try:
                solver = fits.indexes.cached("low rank", lambda: LowRank(fits.graph))
                similarity, self._stats["similarity"] = solver.solve(fits, self._deadline)
                return similarity
            except Cancelled:
                pass  # The full solver has a rough answer at any time.
        self._stats["similarity"] = "full"
        return full_similarity(fits, self._deadline)

    def _listed(self) -> Mappings:
        exact, guided = self._exact.best(), self._guided
        return exact if guided is None else self._merged(exact, guided, self._exact.proven)

    def _so_far(self, complete: bool) -> NearResult:
        proven, found = self._exact.proven, self._listed()
        if self._by_bridges:
            found, proven = by_bridges(self._fits, found, self._k)[0], min(proven, 0)
        return self._result(
            complete, found, (found.missing <= proven) & holds_together(self._fits, found.edges)
        )

    def _result(self, complete: bool, found: Mappings, sure: NDArray[np.bool_]) -> NearResult:
        matches = describe(self._fits, found, sure, self._by_bridges)
        stats: Stats = {
            "seconds": time.perf_counter() - self._started,
            "searches": self._exact.searches,
            **self._stats,
        }
        approximate, note = not (complete and sure.all()), self._note(complete, found, sure)
        return NearResult(
            self._query.asked,
            matches,
            complete,
            stats,
            approximate,
            note,
            warnings=list(self._query.warnings),
        )

    def _merged(self, exact: Mappings, guided: Mappings, proven: int) -> Mappings:
        """Matches in pieces, or with more missing, only fill the room that is left, unless they beat all."""
        fits, k = self._fits, self._k
        in_reach = holds_together(fits, guided.edges) & (guided.missing <= MOST_MISSING)
        whole = Mappings.joined([exact, guided.take(in_reach & (guided.missing > proven))])
        by_place = whole.nodes.astype(np.int64) * whole.nodes.shape[1] + np.arange(whole.nodes.shape[1])
        whole = ranked(fits, whole.take(firsts(scrambled(by_place).sum(axis=1))), k)
        others = guided.take(~in_reach)
        closer = others.missing < (whole.missing[0] if whole.size else 0)
        listed = Mappings.joined([others.take(closer), whole, others.take(~closer)])
        return ranked(fits, listed.take(firsts(identities(listed))[:k]))

    def _note(self, complete: bool, listed: Mappings, sure: NDArray[np.bool_]) -> str:
        if not complete:
            unsettled = self._exact.proven < 0 and not (listed.missing == 0).any()
            return "Approximate: the search has not finished, so closer matches may exist" + (
                ", even an exact one." if unsettled else "."
            )
        if not listed.size:
            kept = ", and have the required edges" if self._fits.required else ""
            return f"No distinct nodes were found that meet the pattern's types, pins and conditions{kept}."
        if sure.all():
            rivals = "match" if self._by_bridges else "match that holds together"
            return f"Exact: no other {rivals} is closer than these."
        which = f" for {np.count_nonzero(~sure)} of these {listed.size}" if sure.any() else ""
        if self._by_bridges:
            return (
                f"Approximate{which}: there are too many near matches to try all, so closer ones may exist."
            )
        return (
            f"Approximate{which}: among matches that fall into pieces or miss more than {MOST_MISSING} "
            "edges, closer ones may exist."
        )
