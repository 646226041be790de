"""What a picture shows, apart from how it is drawn."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypedDict

WEIGHT, RANKED = "Weight", "Ranked value"
Role = Literal[
    "plain", "query", "backbone", "supporting", "bridge", "changed", "recurring", "selected", "unlit"
]
Kind = Literal["plain", "missing", "bridge", "backbone", "supporting", "expanded", "selected", "unlit"]


class PlainLook(TypedDict):
    """A `Look` as JSON holds it, and as the palette gives it."""

    color: str
    shape: str


Looks = Mapping[str, PlainLook]
"""By the name of a type."""


class Look(NamedTuple):
    color: str = "#8a8f98"
    shape: str = "ellipse"


class Fact(NamedTuple):
    """An attribute that shows as evidence."""

    name: str
    text: str
    met: bool = False
    """Whether it met a condition of the question."""


@dataclass(frozen=True)
class PictureNode:
    key: str
    name: str
    type: str
    position: tuple[float, float] | None = None
    """In any units, y downwards. None leaves it to the automatic layout."""
    role: Role = "plain"
    tag: str = ""
    """A few letters inside the shape."""
    note: str = ""
    facts: tuple[Fact, ...] = ()


@dataclass(frozen=True)
class PictureEdge:
    source: str
    target: str
    weight: float | None = None
    label: str | None = None
    directed: bool = False
    kind: Kind = "plain"
    key: str = ""
    note: str = ""
    strength: float | None = None
    """What width and colour follow, where that is not the weight."""
    time: str = ""
    """When its row was, or how many rows it totals."""
    facts: tuple[Fact, ...] = ()
    quiet: bool = False
    """Its number and words are left to its tooltip."""
    weight_met: bool = False
    time_met: bool = False

    @property
    def number(self) -> int | None:
        """The network's number for it, unless it is only drawn."""
        number = self.key.partition(".")[0]
        return int(number) if number.isdecimal() else None

    @property
    def shown_strength(self) -> float | None:
        return self.weight if self.strength is None else self.strength


@dataclass(frozen=True)
class Picture:
    nodes: Sequence[PictureNode]
    edges: Sequence[PictureEdge]
    looks: Looks
    weight_range: tuple[float, float] | None = None
    """The strengths drawn thinnest and thickest, so that several pictures can share a scale."""
    weight_title: str = WEIGHT
    title: str = ""

    def look(self, type_name: str) -> Look:
        given = self.looks.get(type_name)
        return Look(given["color"], given["shape"]) if given else Look()

    def facts(self) -> list[Fact]:
        return [fact for node in self.nodes for fact in node.facts] + [
            fact for edge in self.edges for fact in edge.facts
        ]

    def common_label(self) -> str | None:
        """The label of many edges, which the legend gives once in place of each of them."""
        counts = Counter(edge.label for edge in self.edges)
        if None in counts or len(self.edges) <= (6 if len(counts) == 1 else 12):
            return None
        label, count = counts.most_common(1)[0]
        return label if count > len(self.edges) / 3 and len(self.edges) - count <= 24 else None

    def all_weigh_one(self) -> bool:
        """The 1s would be noise where they are many, or no other answer differs. The legend says it once."""
        return (
            (len(self.edges) > 6 or self.scale() == (1, 1))
            and self.weight_title != RANKED
            and {edge.weight for edge in self.edges} == {1}
        )

    def scale(self) -> tuple[float, float] | None:
        """The shared range, widened to hold this picture's own strengths."""
        own = [edge.shown_strength for edge in self.edges if edge.shown_strength is not None]
        return span([*own, *(self.weight_range or ())]) if own else None


def span(values: Sequence[float]) -> tuple[float, float] | None:
    return (min(values), max(values)) if values else None
