"""A problem as it stands at some time of a search: what is left of it, and how far its lists are used."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphlode.compiled import address
from graphlode.search.by_weight.completions import TreeBounds
from graphlode.search.by_weight.cycles import CyclePass
from graphlode.search.by_weight.lanes import Batch
from graphlode.search.by_weight.layout import Plan
from graphlode.search.by_weight.links import Linked
from graphlode.search.by_weight.lookahead.layout import Outline, build_outline
from graphlode.search.by_weight.narrowing import with_rows
from graphlode.search.by_weight.order import node_order
from graphlode.search.by_weight.plan import Arc, Bound, Rules, build_plan
from graphlode.search.by_weight.schedule import FINISHED, Orbit, choose_orbit
from graphlode.search.by_weight.top import Top
from graphlode.search.domains import Mask


class Turn(NamedTuple):
    """Which seeds to take next."""

    orbit: int
    gap: float
    """From the K-th score up to the best that unused rows could score."""
    work_left: float
    """A guess, in steps."""


class Plans:
    """The kernels' tables for one problem, each made when first needed.

    They hold addresses, and may be used for as long as this object lives.
    """

    def __init__(
        self,
        problem: Linked,
        rules: Rules,
        masks: list[Mask],
        sizes: list[int],
        bound_of: Callable[[Arc], Bound],
    ) -> None:
        self.problem, self.rules, self.masks, self.sizes = problem, rules, masks, sizes
        self.bound_of = bound_of
        self._plans: dict[tuple[int, int], tuple[Plan, list[Bound]]] = {}
        self._outlines: dict[int, Outline] = {}

    def plan(self, orbit: int, attempt: int = 0) -> Plan:
        if (orbit, attempt) not in self._plans:
            seed = self.problem.links[self.rules.orbits[orbit][0]]
            order = node_order(self.problem, seed, self.sizes, attempt)
            self._plans[orbit, attempt] = build_plan(
                self.problem, self.rules, order, self.masks, self.bound_of
            )
        return self._plans[orbit, attempt][0]

    def outline(self, orbit: int) -> Outline:
        """What the lookahead kernel needs beside the orbit's first plan."""
        if orbit not in self._outlines:
            self._outlines[orbit] = build_outline(self.problem, self.rules, self.plan(orbit))
        return self._outlines[orbit]


class Stage:
    """Narrowing a problem numbers its rows anew, and so starts a new stage."""

    def __init__(self, plans: Plans) -> None:
        problem, rules = plans.problem, plans.rules
        self.problem, self.rules, self.masks, self.sizes = problem, rules, plans.masks, plans.sizes
        self._plans = plans
        self.relations = [problem.links[orbit[0]].relation for orbit in rules.orbits]
        self.pointers = np.zeros(len(rules.orbits), np.int64)
        """Each orbit's first unused row. Every match with an earlier row has been dealt with."""
        self.seed_bounds: dict[int, NDArray[np.float64]] = {}
        """For some orbits, a bound on the matches that use each row."""
        self._orbits = Orbit.table(
            Orbit(scores=relation.row_fields["scores"], rows=len(relation), links=len(orbit))
            for relation, orbit in zip(self.relations, rules.orbits, strict=True)
        )
        self._costs: dict[int, float] = {}

    def copy(self) -> "Stage":
        twin = Stage(self._plans)
        twin.pointers[:], twin._orbits[:] = self.pointers, self._orbits
        twin.seed_bounds, twin._costs = dict(self.seed_bounds), dict(self._costs)
        return twin

    def sifted(self, useful: dict[int, NDArray[np.bool_]]) -> "Stage":
        """A stage with only the useful rows of some links. What holds for a link holds for its orbit."""
        rows = {self.rules.orbit_of[link]: np.flatnonzero(marks) for link, marks in useful.items()}
        problem, pointers = with_rows(self.problem, self.rules.orbits, rows), self.pointers.copy()
        pointers[list(rows)] = 0  # A pass marks no used row.
        bound_of = TreeBounds(problem, self.masks, pointers[self.rules.orbit_of].tolist())
        stage = Stage(Plans(problem, self.rules, self.masks, self.sizes, bound_of))
        stage.pointers[:] = pointers
        for orbit, bounds in self.seed_bounds.items():
            stage.seed_bounds[orbit] = bounds[rows[orbit]] if orbit in rows else bounds
        return stage

    def cycle_pass(self, cycle: list[int]) -> CyclePass:
        return CyclePass(self.problem, self.masks, self.floors, self._plans.bound_of, cycle)

    def use_tree_bounds(self) -> None:
        bound_of = TreeBounds(self.problem, self.masks, self.floors)
        self._plans = Plans(self.problem, self.rules, self.masks, self.sizes, bound_of)

    @property
    def floors(self) -> list[int]:
        """The first unused row of each link."""
        return self.pointers[self.rules.orbit_of].tolist()

    @property
    def size(self) -> int:
        """The rows and nodes that a pass over the whole problem reads."""
        rows = sum(len(link.relation) for link in self.problem.links)
        return rows + sum(domain.span.size for domain in self.problem.domains)

    @property
    def used_share(self) -> float:
        return float((self.pointers / self._orbits["rows"]).max())

    def next_turn(self, top: Top) -> Turn | None:
        """None when no unused row can change the answer."""
        if not min(self.sizes):
            return None
        rules, mode = self.rules, self.problem.mode
        turn = Turn(*choose_orbit(self._orbits, self.pointers, top, mode, rules.tolerance, rules.stops))
        return None if turn.orbit == FINISHED else turn

    def next_seeds(self, orbit: int) -> tuple[range, float]:
        """The rows of an orbit's next batch, and the work to expect."""
        start, known = int(self.pointers[orbit]), self._orbits[orbit]
        rows = range(start, min(start + int(known["batch"]), int(known["rows"])))
        return rows, len(rows) * float(known["cost"])

    def batch(
        self, orbit: int, rows: range, shared: bool, attempt: int = 0, looks_ahead: bool = False
    ) -> Batch:
        """`attempt` picks an order of the nodes, of which the lookahead kernel needs only the first."""
        plan = self._plans.plan(orbit, 0 if looks_ahead else attempt)
        plan.settings["seed_bounds"] = address(self.seed_bounds[orbit]) if orbit in self.seed_bounds else 0
        return Batch(plan, self._plans.outline(orbit) if looks_ahead else None, self.pointers, rows, shared)

    def bound_seeds(self, orbit: int, bounds: NDArray[np.float64], to_beat: float, next_work: float) -> float:
        """Take in a bound for each of an orbit's rows. Gives the work that its hopeful seeds will take."""
        self.seed_bounds[orbit] = bounds
        hopeful = bounds[self.pointers[orbit] :] > to_beat
        self._costs = dict(enumerate(self._orbits["cost"].tolist()))
        steps = self._costs[orbit] * int(np.count_nonzero(hopeful))
        self.learn(orbit, steps, len(hopeful), next_work)
        return steps

    def learn(self, orbit: int, steps: float, seeds: int, next_work: float) -> None:
        """Size each orbit's next batch by what its seeds cost. An untried one is taken to cost the least."""
        self._costs[orbit] = max(steps / max(seeds, 1), 1 / 32 if orbit in self.seed_bounds else 1.0)
        least = min(self._costs.values())
        costs = [self._costs.get(number, least) for number in range(len(self._orbits))]
        self._orbits["cost"] = costs
        self._orbits["batch"] = [
            min(next_work / cost + 1, 8 * pointer + 32)
            for cost, pointer in zip(costs, self.pointers.tolist(), strict=True)
        ]
