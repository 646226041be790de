"""The one state that the browser holds. It is also the address, and what a saved view keeps.

`State` is its form as JSON. Any of it may come from an old or a hand-made link, so panels read each part
through `with_defaults`, as one of the dataclasses here or in settings.py.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, is_dataclass, replace
from typing import Any, Literal, TypedDict, TypeVar, Unpack

from graphlode_app.ui.widgets import Action, action, put

Filled = TypeVar("Filled")
ModeName = Literal["match", "near", "like", "connect"]
Part = Mapping[str, object]
"""Some of a dataclass's fields, as a link gives them: unchecked, and mostly without the defaults."""


class State(TypedDict, total=False):
    v: int
    """The version of the format."""
    network: str
    mode: str
    pattern: str
    """The text of the whole drawing."""
    positions: Part
    """Where each variable is drawn, as `[x, y]`."""
    match: Part
    near: Part
    like: Part
    connect: Part
    range: Part
    """`since` and `until`, which hold in every mode."""
    evidence: Part
    case: Part
    inspect: Part


@dataclass
class ChosenEvidence:
    shown: list[object] = field(default_factory=list)
    """Attributes, as "node:NAME" and "edge:NAME"."""


@dataclass
class Picked:
    """What was clicked in the large picture."""

    kind: str = ""
    """Either "node" or "edge"."""
    key: str = ""


@dataclass
class CountChoices:
    """What is chosen in the Counts tab."""

    question: str = "who"
    node: str = ""
    """The variable whose entities are listed."""
    by: str = "count"
    model: str = ""
    """How random networks are made."""


@dataclass
class Inspect:
    """How the answer is looked at. assets/app/state.js lists the fields that outlast a new question."""

    selected: int = 0
    """The place of the answer that the large picture shows."""
    seek: str = ""
    """The key of a starred answer, to select wherever it stands."""
    overview: bool = False
    entity: str = ""
    """The id of an entity whose page takes the answer's place."""
    land: str = ""
    """The open tab of the map, which takes the answer's place too."""
    picked: Picked = field(default_factory=Picked)
    expanded: list[object] = field(default_factory=list)
    """The neighbourhoods added to the picture. `expansions` reads them."""
    paths: list[object] = field(default_factory=list)
    """The places of the paths that are selected in Connect, as `nodes` has the ids of single nodes."""
    nodes: list[object] = field(default_factory=list)
    tab: str = ""
    tall: bool = False
    """Whether the tabs have more room than usual, as `folded` gives them none."""
    folded: bool = False
    table: bool = False
    """A table in place of the cards. The browser alone applies its `columns`, `sort` and `reversed`."""
    counting: CountChoices = field(default_factory=CountChoices)
    patient: list[object] = field(default_factory=list)
    """The names of the counts that have no time limit."""
    race: int = 0
    """Counts the presses of Race, so that each starts one."""
    attempt: int = 0
    """Counts the presses of Keep searching, which lifts the time limit."""


RANGE_DEFAULTS = {"since": "", "until": ""}
RESET_PICTURE = put("inspect.picked", {}), put("inspect.expanded", [])


def read_state(given: Mapping[str, Any]) -> State:
    """The parts that are of the right kind. What is inside them is not yet checked."""
    state = State()
    for text in ("network", "mode", "pattern"):
        if isinstance(given.get(text), str):
            state[text] = given[text]
    for part in ("positions", "match", "near", "like", "connect", "range", "evidence", "case", "inspect"):
        if isinstance(given.get(part), dict):
            state[part] = given[part]
    return state


def with_defaults(given: object, defaults: Filled) -> Filled:
    """A dataclass's copy, with those given values that are of their default's kind. Numbers are one kind."""
    assert is_dataclass(defaults) and not isinstance(defaults, type)
    values, changes = given if isinstance(given, dict) else {}, {}
    for name, usual in vars(defaults).items():
        if is_dataclass(usual):
            changes[name] = with_defaults(values.get(name), usual)
        elif _kind(values.get(name)) is _kind(usual):
            changes[name] = values[name]
    return replace(defaults, **changes)


def _kind(value: object) -> type:
    return float if type(value) is int else type(value)


def go(**patch: Unpack[State]) -> Action:
    """Replace these parts of the state, as one step of the browser's history."""
    return action("go", patch=patch)
