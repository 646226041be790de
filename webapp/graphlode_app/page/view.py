"""All that one tab shows at one moment. Every panel is a function of it."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Protocol, TypeVar

from graphlode import Control, GraphlodeError, Network
from graphlode.dicts import Keywords
from graphlode.guidance.details import NodeDetails
from graphlode.network.times import TimeInfo
from graphlode_app.page.case import Case, answer_key
from graphlode_app.page.settings import ConnectSettings, LikeSettings, MatchSettings, NearSettings, Settings
from graphlode_app.page.state import ChosenEvidence, Inspect, ModeName, Picked, State, with_defaults
from graphlode_app.server.jobs import Job
from graphlode_app.server.networks import Opened
from graphlode_app.ui.palette import Look, type_looks
from graphlode_app.ui.pictures import Picture, PictureNode, weight_range
from graphlode_app.ui.pictures.expanding import Expansion, expansions, with_neighbourhoods
from graphlode_app.ui.pictures.merging import merged, overview_size
from graphlode_app.ui.pictures.model import Kind
from graphlode_app.ui.times import TimeRange

Kept = TypeVar("Kept")


@dataclass(frozen=True)
class Call:
    """The arguments of the `Network` method that the mode is named after, as JSON values."""

    arguments: tuple[Any, ...]
    keywords: Keywords = field(default_factory=dict)


@dataclass(frozen=True)
class Card:
    score: str
    names: Sequence[str]
    note: str = ""


class ViewedMode(Protocol):
    """What any panel may ask of the mode. `Mode` has the rest, which only the shell needs."""

    name: ModeName
    title: str
    uses_pattern: bool

    def answers(self, result: Any) -> Sequence[Any]: ...
    def picture(self, view: View, index: int) -> Picture: ...
    def card(self, view: View, index: int) -> Card: ...
    def node_facts(self, view: View, node: NodeDetails) -> dict[str, str]: ...
    def node_actions(self, view: View, node: NodeDetails) -> list[Any]: ...


@dataclass
class View:
    opened: Opened
    mode: ViewedMode
    state: State
    pattern: str | None = None
    """The text to search: `drawn`, without the entities that are excluded."""
    theme: str = "light"
    drawn: str | None = None
    """The text of the part of the drawing that can be searched."""
    call: Call | None = None
    prompt: str | None = None
    """What the user should do next, when there is no call to make."""
    error: str | None = None
    result: Any = None
    previous: Any = None
    """The last finished result of another call in this mode, on this network."""
    job: Job[Any] | None = None
    running: bool = False
    is_final: bool = False
    """Whether the result is what the search ended with, and not its best so far."""
    asides: dict[str, Job[Any]] = field(default_factory=dict)
    memory: dict[Hashable, Any] = field(default_factory=dict)
    awaits_aside: bool = False
    awaits_quietly: bool = False
    _built: dict[Hashable, Any] = field(default_factory=dict)

    @property
    def network(self) -> Network:
        return self.opened.network

    @property
    def asked(self) -> Call:
        """The call, for panels that are painted only when there is one."""
        assert self.call is not None
        return self.call

    @property
    def network_name(self) -> str:
        return self.opened.name

    @property
    def looks(self) -> dict[str, Look]:
        return type_looks(self.network)

    @property
    def arrows(self) -> bool:
        """Whether pictures show directions unasked, as the data declares them or is a log."""
        return self.opened.info["directed"] or self.time is not None

    @property
    def time(self) -> TimeInfo | None:
        """What `Network.info` says of the times. None for a network without them."""
        return self.opened.info.get("time")

    @property
    def counts_steps(self) -> bool:
        """Whether its times are plain steps, and not dates."""
        return self.time is not None and self.time["kind"] == "steps"

    @property
    def repeats(self) -> bool:
        """Whether some edge is the total of several rows."""
        info = self.opened.info
        return info["edge_rows"] - info["counts"].get("mirror_rows", 0) > info["edges"]

    @cached_property
    def case(self) -> Case:
        return Case.read(self.state.get("case"))

    @cached_property
    def evidence(self) -> list[str]:
        """The attributes that the user chose to see, as "node:NAME" and "edge:NAME"."""
        chosen = with_defaults(self.state.get("evidence"), ChosenEvidence()).shown
        return [one for one in chosen if isinstance(one, str)]

    @cached_property
    def range(self) -> TimeRange:
        given, ends = self.state.get("range", {}), TimeRange()
        for name in ("since", "until"):
            end = given.get(name)
            if isinstance(end, str | int | float) and not isinstance(end, bool) and end != "":
                ends[name] = end
        return ends

    @property
    def settings(self) -> Settings:
        """Those of the current mode: one of the four below."""
        return getattr(self, f"{self.mode.name}_settings")

    @cached_property
    def match_settings(self) -> MatchSettings:
        given = self.state.get("match", {})
        if type(given.get("within")) in (int, float):  # Its box holds text.
            given = {**given, "within": str(given["within"])}
        return with_defaults(given, MatchSettings())

    @cached_property
    def near_settings(self) -> NearSettings:
        return with_defaults(self.state.get("near"), NearSettings())

    @cached_property
    def like_settings(self) -> LikeSettings:
        return with_defaults(self.state.get("like"), LikeSettings())

    @cached_property
    def connect_settings(self) -> ConnectSettings:
        return with_defaults(self.state.get("connect"), ConnectSettings())

    @cached_property
    def inspect(self) -> Inspect:
        return with_defaults(self.state.get("inspect"), Inspect())

    @cached_property
    def positions(self) -> dict[str, tuple[float, float]]:
        return {
            variable: (point[0], point[1])
            for variable, point in self.state.get("positions", {}).items()
            if isinstance(point, list)
            and len(point) == 2
            and all(isinstance(value, int | float) and math.isfinite(value) for value in point)
        }

    @property
    def answers(self) -> Sequence[Any]:
        return () if self.result is None else self.mode.answers(self.result)

    @property
    def selected(self) -> int:
        if self.sought is not None:
            return self.sought
        return int(max(0, min(self.inspect.selected, len(self.answers) - 1)))

    @cached_property
    def sought(self) -> int | None:
        """Where the starred answer that is being opened stands in the list."""
        keys = (answer_key(answer, self.settings) for answer in self.answers if self.inspect.seek)
        return next((index for index, key in enumerate(keys) if key == self.inspect.seek), None)

    @cached_property
    def entity(self) -> str | None:
        """The id of the entity whose page is open."""
        try:
            return self.network.node(self.inspect.entity)["id"] if self.inspect.entity else None
        except GraphlodeError:
            return None

    @property
    def expanded(self) -> list[Expansion]:
        return expansions(self.inspect.expanded or ([self.entity] if self.entity else []))

    @property
    def answer(self) -> Any:
        return self.answers[self.selected] if self.answers else None

    @property
    def latest(self) -> Any:
        """The result, or the one before while it is looked for, so that controls do not flash."""
        return self.result or (self.previous if self.running else None)

    @property
    def complete(self) -> bool:
        return self.result is not None and getattr(self.result, "complete", True)

    @property
    def picked(self) -> Picked | None:
        picked = self.inspect.picked
        return picked if picked.kind in ("node", "edge") and picked.key else None

    @property
    def picked_part(self) -> str | None:
        """What is picked, as a picture names it."""
        return f"{self.picked.kind} {self.picked.key}" if self.picked else None

    @property
    def shows_overview(self) -> bool:
        return self.inspect.overview and len(self.answers) > 1 and not self.entity

    @cached_property
    def weight_range(self) -> tuple[float, float] | None:
        return self.of_result(
            "weights", lambda: weight_range(edge for one in self.answers for edge in one.edges)
        )

    def picture(self) -> Picture:
        """What the large view shows, with the neighbourhoods that the user has expanded."""
        return self.once("plain picture", self._picture)

    def _picture(self) -> Picture:
        if self.entity:
            node = self.network.node(self.entity)
            plain = Picture([PictureNode(node["id"], node["name"], node["type"])], [], self.looks)
        elif self.shows_overview:
            plain = merged([self.mode.picture(self, index) for index in range(overview_size(self.answers))])
        else:
            plain = self.mode.picture(self, self.selected)
        kind: Kind = "plain" if self.entity else "expanded"
        return with_neighbourhoods(plain, self.network, self.expanded, self.arrows, self.range, kind)

    def once(self, name: str, build: Callable[[], Kept]) -> Kept:
        """Built once for this painting."""
        return self._built[name] if name in self._built else self._built.setdefault(name, build())

    def kept(self, key: Hashable, build: Callable[[], Kept]) -> Kept:
        """Built once for as long as the question stays the same."""
        if self.call is None:
            return build()
        return self.memory[key] if key in self.memory else self.memory.setdefault(key, build())

    def of_result(self, name: Hashable, build: Callable[[], Kept]) -> Kept:
        """Built once for this list of answers, which changes while the search runs."""
        return self.kept((name, *self.case.dismissed), build) if self.is_final else build()

    def aside(
        self, name: str, work: Callable[[Control], Any], wait: float = 0.1, quiet: bool = False
    ) -> Job[Any]:
        """Further work on this answer, started once. The page is painted again until it ends.

        The page does not count as busy while it waits for `quiet` work.
        """
        if name not in self.asides or self.asides[name].abandoned:
            self.asides[name] = Job(work)
        job = self.asides[name]
        if not job.wait(wait):
            self.awaits_aside |= not quiet
            self.awaits_quietly = True
        return job
