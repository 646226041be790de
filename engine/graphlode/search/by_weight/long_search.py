"""What a search does when it runs long. Each step is taken once the work done so far has paid for it."""

from collections import Counter

import numpy as np

from graphlode.search.by_weight.completions import TreeBounds, hopeful_nodes
from graphlode.search.by_weight.cycles import CyclePass, shortest_cycle
from graphlode.search.by_weight.lanes import Batch
from graphlode.search.by_weight.narrowing import narrow
from graphlode.search.by_weight.rivalry import LOOKAHEAD_STEP, Rivalry
from graphlode.search.by_weight.run import Run
from graphlode.search.by_weight.stage import Plans, Stage, Turn
from graphlode.search.by_weight.wager import Wager, guess_bar

_ROWS_PER_STEP_BEFORE_CYCLE_PASS = 32
# A cycle pass may cost so many times the work that the search is sure to need.
_BOLDNESS = 1.5
_MOST_BOLDNESS = 16
# After a lost wager, the next guess leaves room for so many times as many matches.
_WARINESS = 8
_MOST_WAGERS = 3
_HARD_SEEDS_HASTE = 4
_NODES_WORTH_LOOKING_AHEAD = 4


class PlainSearch:
    """The paper's search, which goes on as it began however long it takes."""

    def __init__(self, run: Run, stage: Stage) -> None:
        self.run, self.stage = run, stage

    def next_turn(self) -> Turn | None:
        """None when the list is the answer."""
        return self.stage.next_turn(self.run.top)

    def improve(self, turn: Turn) -> bool:
        """Do something other than growing seeds, if that is due. It may replace `stage`."""
        return False

    def take_seeds(self, orbit: int) -> bool:
        """Search from an orbit's next seeds. False if the deadline came first."""
        run, stage = self.run, self.stage
        rows, expected = stage.next_seeds(orbit)
        batches = self._grow(orbit, rows, expected)
        for batch in batches:
            batch.add_to(run.work)
        batch = max(batches, key=lambda batch: batch.first_unfinished)
        stage.pointers[orbit] = batch.first_unfinished
        stage.learn(
            orbit, batch.work, sum(int(lane.cursor[0]["visited"]) for lane in batch.lanes), run.next_work
        )
        return not (batch.busy and run.deadline.passed)

    def _grow(self, orbit: int, rows: range, expected: float) -> list[Batch]:
        run, stage = self.run, self.stage
        batch = stage.batch(orbit, rows, expected > run.pace.worth_sharing)
        while run.may_go_on(batch):
            run.advance(batch, run.pace.slice)
        return [batch]


class LongSearch(PlainSearch):
    """Tightens bounds, narrows the problem, and tries other ways of growing."""

    def __init__(self, run: Run, stage: Stage, rivalry: Rivalry) -> None:
        super().__init__(run, stage)
        self._narrowed_at = self._bounded_at = 0
        self._next_cycle_pass = self._first_cycle_pass()
        self._stalls: Counter[int] = Counter()
        self._rivalry = rivalry
        self._wager: Wager | None = None
        self._wagers_lost, self._passing = 0, 0.0

    def next_turn(self) -> Turn | None:
        turn = super().next_turn()
        if turn is None and self._wager is not None:
            wager, self._wager = self._wager, None
            if not wager.settle(self.run.top):
                self.stage, self._next_cycle_pass = wager.stage, 0
                self._wagers_lost += 1
                self.run.work.wagers_lost += 1
                return super().next_turn()
        return turn

    def improve(self, turn: Turn) -> bool:
        problem, pace, spent = self.stage.problem, self.run.pace, self.run.spent
        if spent <= min(self._next_cycle_pass, pace.patience / 12):
            return False
        # Where seeds are hard, steps take longer and the work ahead is greater.
        row_cost = pace.steps_per_tightened_row / (_HARD_SEEDS_HASTE if self._rivalry.begun else 1)
        narrowing_cost = pace.patience + row_cost * self.stage.size
        # Bounds along a tree cost a tenth of that, and seldom help where cycles are the obstacle.
        bounding_cost = narrowing_cost / (12 if len(problem.links) < len(problem.domains) else 3)
        if spent > 3 * self._narrowed_at + narrowing_cost:
            self._narrowed_at = self._bounded_at = spent
            self._narrow()
        elif spent > 3 * self._bounded_at + bounding_cost:
            self._bounded_at = spent
            self.stage.use_tree_bounds()
            self._stalls.clear()
        elif spent > self._next_cycle_pass:
            self._next_cycle_pass = 2 * spent
            self._consider_cycles(turn)
        else:
            return False
        return True

    def _grow(self, orbit: int, rows: range, expected: float) -> list[Batch]:
        run, stage, rivalry, pace = self.run, self.stage, self._rivalry, self.run.pace
        is_hard = run.work.growing_steps > pace.lookahead_after and expected > pace.hard_seed * len(rows)
        rivalry.begun |= is_hard and len(stage.sizes) >= _NODES_WORTH_LOOKING_AHEAD

        def new_batch(looks_ahead: bool) -> Batch:
            # Every other attempt has the first order, which is the best one more often than not.
            attempt = (self._stalls[orbit] + 1) // 2 if self._stalls[orbit] % 2 else 0
            shared = expected * (LOOKAHEAD_STEP if looks_ahead else 1) > pace.worth_sharing
            return stage.batch(orbit, rows, shared, attempt, looks_ahead)

        favourite, challenger = new_batch(rivalry.begun and rivalry.favours_lookahead), None
        steps = pace.slice
        if rivalry.begun and (rivalry.trial_due or not favourite.looks_ahead):
            steps = int(min(steps, max(expected, pace.smallest_batch) / len(favourite.lanes) + 1))
        while run.may_go_on(favourite) and (challenger is None or challenger.busy):
            run.advance(favourite, steps)
            steps = min(2 * steps, pace.slice)
            share = rivalry.challengers_share(favourite, expected) if rivalry.begun else 0
            if share > (challenger.work if challenger else 0):
                challenger = challenger or new_batch(not favourite.looks_ahead)
                run.advance(
                    challenger, int(min(pace.slice, (share - challenger.work) / len(challenger.busy))) + 1
                )
        self._stalls[orbit] += bool(favourite.busy)
        if rivalry.begun:
            rivalry.review(favourite, challenger)
        return [favourite, challenger] if challenger else [favourite]

    def _first_cycle_pass(self) -> float:
        stage = self.stage
        if len(stage.problem.links) < len(stage.problem.domains):
            return np.inf
        shortest = min(map(len, stage.relations))
        return self.run.spent + self.run.pace.smallest_batch + shortest / _ROWS_PER_STEP_BEFORE_CYCLE_PASS

    def _consider_cycles(self, turn: Turn) -> None:
        """Run a cycle pass for one more orbit, if it costs less than the work that it is likely to save."""
        run, stage, problem, cycles = self.run, self.stage, self.stage.problem, []
        for number, orbit in enumerate(stage.rules.orbits):
            link = problem.links[orbit[0]]
            cycle = shortest_cycle(problem.links_at, link.left, link.right)
            if cycle and number not in stage.seed_bounds:
                cycles.append((len(cycle), len(link.relation) - stage.pointers[number], number, cycle))
        if not cycles:
            self._next_cycle_pass = np.inf
            return
        *_, number, cycle = min(cycles)
        cycle_pass, top = stage.cycle_pass(cycle), run.top
        is_ring = len(cycle) == len(problem.links)
        if is_ring and self._try_wager(number, cycle_pass, turn):
            return
        # The work left is only a guess. Surer is that K matches take longer the fewer are in hand.
        boldness = _BOLDNESS * min(len(top.heap) / (top.tally[0]["size"] + 1) + 1, _MOST_BOLDNESS)
        if self._rivalry.begun:
            # Where seeds are hard, the work is in a few that lie in many cycles.
            boldness = _BOLDNESS / 4
        work_left = max(turn.work_left, run.spent / 8 if self._rivalry.begun else 0)
        self._pass_over_cycles(number, cycle_pass, min(work_left / 2, boldness * run.spent))

    def _try_wager(self, orbit: int, cycle_pass: CyclePass, turn: Turn) -> bool:
        """Guess the K-th score and run the pass with it, unless that costs too much. True if it was run."""
        run, stage, top = self.run, self.stage, self.run.top
        if self._wager is not None or self._wagers_lost == _MOST_WAGERS:
            return False
        most, bar = _BOLDNESS * _MOST_BOLDNESS * run.spent, top.to_beat(stage.rules.tolerance)
        wanted = len(top.heap) * len(stage.rules.orbits[orbit]) * _WARINESS**self._wagers_lost
        limit = int(min(turn.work_left / 2, most) * run.pace.cycle_steps_per_step)
        guess = guess_bar(cycle_pass, bar, wanted * run.pace.wager_margin, limit)
        if guess <= bar:
            return False
        wager, self.stage = Wager.place(top, stage, guess), stage.copy()
        ahead = self.stage.next_turn(top)
        if ahead is None or self._pass_over_cycles(orbit, cycle_pass, min(ahead.work_left / 2, most)):
            self._wager = wager
            run.work.wagers += 1
        else:
            wager.settle(top)
            self.stage = stage
        return self._wager is not None

    def _pass_over_cycles(self, orbit: int, cycle_pass: CyclePass, affordable: float) -> bool:
        """False if it would take more steps than are affordable."""
        run, stage = self.run, self.stage
        bar, limit = run.top.to_beat(stage.rules.tolerance), int(affordable * run.pace.cycle_steps_per_step)
        if (estimate := cycle_pass.estimate(bar, limit)) > limit:
            return False
        bounds, useful, steps = cycle_pass.run(bar, estimate, run.deadline, run.threads)
        run.work.cycle_passes += 1
        run.work.steps += int(steps / run.pace.cycle_steps_per_step)
        work_left = stage.bound_seeds(orbit, bounds, bar, run.next_work)
        sifts_well = any(2 * np.count_nonzero(marks) < len(marks) for marks in useful.values())
        work_left = max(work_left, run.work.growing_steps if self._rivalry.begun else 0)
        if sifts_well and work_left > run.pace.steps_per_sifted_row * stage.size:
            self.stage = stage.sifted(useful)
            run.work.siftings += 1
        # Passes over other cycles follow at once while all of them together are a small part of the work.
        self._passing += steps / run.pace.cycle_steps_per_step + run.pace.patience / 8
        self._next_cycle_pass = min(4 * run.spent, self._passing * (6 if sifts_well else 40))
        if self._next_cycle_pass > 2 * run.spent:
            self._narrowed_at = self._bounded_at = run.spent
        return True

    def _narrow(self) -> None:
        """Drop the used rows, the nodes whose best tree cannot beat the K-th, and the rows of those nodes."""
        self.run.work.tightenings += 1
        stage, to_beat = self.stage, self.run.top.to_beat(0.0)
        rules, masks, sizes = stage.rules, stage.masks, stage.sizes
        problem = narrow(stage.problem, rules.orbits, masks, stage.pointers.tolist())
        while not self.run.deadline.passed:
            before = sum(sizes)
            masks = hopeful_nodes(problem, rules.symmetry, masks, to_beat)
            sizes = [int(np.count_nonzero(mask)) for mask in masks if mask is not None]
            problem = narrow(problem, rules.orbits, masks, [0] * len(rules.orbits), least_gain=0.9)
            if not 0 < sum(sizes) < 0.7 * before:
                break
        self.stage = Stage(Plans(problem, rules, masks, sizes, TreeBounds(problem, masks)))
        self._next_cycle_pass = self._first_cycle_pass()
