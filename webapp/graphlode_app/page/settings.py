"""Each mode's settings, with their defaults. Most are keywords of the mode's method of `Network`."""

from collections.abc import Sequence
from dataclasses import dataclass, field


class Settings:
    """What any panel may read. A mode that has no such setting answers with the value here."""

    k: int | None = None
    ids: Sequence[str] = ()
    measure: str = "weight"
    aggregate: str = "sum"
    all_mappings: bool = False
    all_edges: bool = False
    in_order: bool = False


@dataclass
class MatchSettings(Settings):
    k: int = 10
    d: int = 2
    measure: str = "weight"
    """Of the edges, or one of those that modes/match/nodes.py makes of the nodes."""
    aggregate: str = "sum"
    lowest: bool = False
    induced: bool = False
    disjoint: bool = False
    all_mappings: bool = False
    no_shortcuts: bool = False
    all_edges: bool = False
    events: bool = False
    in_order: bool = False
    allow_ties: bool = False
    within: str = ""
    """As typed. Empty is any span."""


@dataclass
class NearSettings(Settings):
    k: int = 10
    measure: str = "weight"
    lowest: bool = False
    closest: bool = True
    require: list[str] = field(default_factory=list)
    """The variables of the edges that may not be missing."""


@dataclass
class LikeSettings(Settings):
    ids: list[str] = field(default_factory=list)
    k: int = 10
    drop: list[list[str]] = field(default_factory=list)
    """The example's edges that need not be matched, each as `dropped_form` writes it."""
    weights: dict[str, float] = field(default_factory=dict)
    """The shares that the user has fixed, by feature."""
    overlap: bool = True
    disjoint: bool = True
    compare: str = "both"


@dataclass
class ConnectSettings(Settings):
    ids: list[str] = field(default_factory=list)
    budget: int = 15
    witnesses: str = ""
    """Empty leaves the choice to the engine."""
    smallest: bool = True
    """While it is set, `budget` is not used."""
    in_order: bool = False
    allow_ties: bool = False
    exclude: list[str] = field(default_factory=list)
    exclude_types: list[str] = field(default_factory=list)
    exclude_labels: list[str] = field(default_factory=list)
