"""Which of the two kernels grows the seeds of a long search. Neither is the quicker on every pattern."""

from graphlode.search.by_weight.lanes import Batch

# In a trial the challenger gets one step for so many of the favourite's.
_HANDICAP = 8
# A step of the lookahead kernel takes about as long as so many of the other's.
LOOKAHEAD_STEP = 2
_SEEDS_TO_JUDGE_BY = 16


class Rivalry:
    """The favourite takes each batch. Now and then the other kernel tries the same seeds beside it.

    A fixed order is quicker on easy seeds but can be thousands of times slower on hard ones, so the
    lookahead kernel also steps in whenever a batch in a fixed order runs over.
    """

    def __init__(self) -> None:
        self.begun = False
        self.favours_lookahead = True
        self._wins = 0

    @property
    def trial_due(self) -> bool:
        """After 1, 2, 4, 8 and so on batches with one favourite."""
        return self._wins > 0 and self._wins & (self._wins - 1) == 0

    def challengers_share(self, favourite: Batch, expected: float) -> float:
        """The steps that the challenger may have taken by now."""
        overrun = 0 if favourite.looks_ahead else max(0, favourite.work - 2 * expected)
        return overrun + self.trial_due * favourite.work / _HANDICAP

    def review(self, favourite: Batch, challenger: Batch | None) -> None:
        self._wins += 1
        if challenger is None or not challenger.work:
            return
        is_quicker = challenger.seeds_done >= _SEEDS_TO_JUDGE_BY and _speed(challenger) > 2 * _speed(
            favourite
        )
        if is_quicker or (favourite.busy and (challenger.looks_ahead or not challenger.busy)):
            self.favours_lookahead, self._wins = challenger.looks_ahead, 0


def _speed(batch: Batch) -> float:
    return batch.seeds_done / (1 + batch.work * (LOOKAHEAD_STEP if batch.looks_ahead else 1))
