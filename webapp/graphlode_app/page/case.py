"""The case file as a value: what the user has starred, dismissed, excluded and noted."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypedDict

from graphlode import Result, parse_pattern, pattern_text
from graphlode.pattern.model import Call, In, Not, Property, Quantifier, Variable
from graphlode_app.page.settings import Settings
from graphlode_app.page.state import Part, State, with_defaults


class Star(TypedDict):
    """A starred answer is kept as the question that finds it again."""

    key: str
    names: str
    score: str
    question: State
    """The parts of the page's state that ask it."""
    search: str
    """The text that was searched, if the mode has a pattern."""
    excluded: list[str]


@dataclass(frozen=True)
class Case:
    title: str = ""
    note: str = ""
    starred: list[Star] = field(default_factory=list)
    notes: dict[str, str] = field(default_factory=dict)
    """By a star's key."""
    dismissed: list[str] = field(default_factory=list)
    """Keys of matches."""
    excluded: list[str] = field(default_factory=list)
    """Ids of entities."""

    @classmethod
    def read(cls, given: Part | None) -> "Case":
        """Without the items that are of the wrong kind."""
        case = with_defaults(given, cls())
        return replace(
            case,
            starred=list({star["key"]: star for star in case.starred if _is_star(star)}.values()),
            notes={key: text for key, text in case.notes.items() if isinstance(text, str)},
            dismissed=_texts(case.dismissed),
            excluded=_texts(case.excluded),
        )


def answer_key(answer: Any, settings: Settings) -> str:
    """Tells an answer from the others of its list, and is the same under another K, ranking or range."""
    parts = sorted(
        json.dumps(
            [
                edge.source,
                edge.target,
                edge.label,
                *([edge.time, edge.weight, edge.attributes] if settings.all_edges else []),
            ],
            default=str,
        )
        for edge in answer.edges
    )
    if isinstance(answer.nodes, dict):
        ids = list(answer.nodes.values())
        parts += ids if settings.all_mappings else sorted(ids) * (not answer.edges)
    return hashlib.blake2b(json.dumps(parts).encode(), digest_size=6).hexdigest()


def without_dismissed(result: Result, dismissed: Sequence[str], settings: Settings) -> Result:
    """The best K that are left, ranked anew."""
    unwanted = set(dismissed)
    kept = [at for at, match in enumerate(result.matches) if answer_key(match, settings) not in unwanted]
    kept = kept[: int(settings.k or 0)]
    matches = [replace(result.matches[at], rank=rank) for rank, at in enumerate(kept, 1)]
    return replace(result, matches=matches, rows=result.rows and [result.rows[at] for at in kept])


def without_entities(text: str, excluded: Sequence[str]) -> str:
    """The pattern, with these entities kept from each node and path. A pin outweighs an exclusion."""
    pattern = parse_pattern(text)
    ids = tuple(id for id in excluded if id not in {node.pin for node in pattern.nodes})
    if not ids:
        return text
    kept_out: list[Any] = [
        Not(In(Property(node.variable, "id"), ids)) for node in pattern.nodes if node.pin is None
    ]
    edges = tuple(
        replace(edge, path=f"path_{at}") if edge.steps and not edge.path else edge
        for at, edge in enumerate(pattern.edges)
    )
    for path in dict.fromkeys(edge.path for edge in edges if edge.steps and edge.path):
        on_path = Call("nodes", (Variable(path),))
        kept_out.append(Quantifier("none", "on_path", on_path, In(Property("on_path", "id"), ids)))
    return pattern_text(replace(pattern, edges=edges, conditions=(*pattern.conditions, *kept_out)))


def _texts(items: Sequence[object]) -> list[str]:
    return [item for item in items if isinstance(item, str)]


def _is_star(star: object) -> bool:
    kinds = {"key": str, "names": str, "score": str, "question": dict, "search": str, "excluded": list}
    return isinstance(star, dict) and all(isinstance(star.get(name), kind) for name, kind in kinds.items())
