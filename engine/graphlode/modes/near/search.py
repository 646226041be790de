"""The search for near matches."""

from graphlode.control import Deadline
from graphlode.index.indexes import Indexes
from graphlode.index.scoring import Ranking
from graphlode.modes.match import check_k
from graphlode.modes.near.exact import ExactSearch
from graphlode.modes.near.fits import Fits
from graphlode.modes.near.results import NearResult, describe
from graphlode.pattern.model import Pattern


def near(indexes: Indexes, pattern: Pattern, ranking: Ranking, k: int, deadline: Deadline) -> NearResult:
    fits = Fits(indexes, pattern, ranking)
    exact = ExactSearch(fits, check_k(k), deadline, lambda: None)
    complete = exact.run()
    return NearResult(
        pattern, describe(fits, exact.best()), complete, {"searches": exact.searches}, not complete
    )
