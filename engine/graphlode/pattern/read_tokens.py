"""Reading the smallest parts of pattern text: constants, maps and arrows."""

import math
import re
from collections.abc import Iterator
from datetime import date, datetime, timedelta
from functools import cached_property
from itertools import count
from typing import TypeVar

from graphlode.errors import PatternError
from graphlode.names import Misfit
from graphlode.pattern.advice import error_at
from graphlode.pattern.durations import duration_of, read_duration
from graphlode.pattern.grammar import Syntax, name_of, names_of, rule_of, span_of, syntax_tree
from graphlode.pattern.model import PatternEdge, Steps, Value

Part = TypeVar("Part")
_ESCAPES = {"n": "\n", "t": "\t", "r": "\r", "b": "\b", "f": "\f", "\\": "\\", '"': '"', "'": "'"}


def _unescape(escape: re.Match[str]) -> str:
    # An unknown escape keeps its backslash, as a Windows path or a regular expression needs.
    return chr(int(escape[1][1:], 16)) if len(escape[1]) > 1 else _ESCAPES.get(escape[1], escape[0])


class TokenReader:
    """One text, its syntax tree, and where each part that was read from it stands."""

    def __init__(self, text: str, start: str) -> None:
        self.tree: Syntax = syntax_tree(text, start)
        self.text = text
        self.places: list[tuple[object, Syntax]] = []
        self.fresh_nodes, self.fresh_edges = self.fresh("n"), self.fresh("e")

    def error(self, place: Syntax, message: str) -> PatternError:
        return error_at(self.text, *span_of(place), message)

    def at(self, place: Syntax, part: Part) -> Part:
        self.places.append((part, place))
        return part

    @cached_property
    def words(self) -> set[str]:
        return set(re.findall(r"\w+", self.text))

    def fresh(self, prefix: str) -> Iterator[str]:
        return (name for number in count(1) if (name := f"{prefix}{number}") not in self.words)

    def entries(self, entries: Syntax) -> list[tuple[str, Syntax]]:
        values: dict[str, Syntax] = {}
        for entry in entries.children if entries else ():
            key = name_of(entry.children[0])
            if key in values:
                raise self.error(entry, f"{key!r} is given twice.")
            values[key] = entry.children[1]
        return list(values.items())

    def id(self, value: Syntax) -> str:
        if rule_of(value) not in ("STRING", "NUMBER", "BOOLEAN"):
            raise self.error(value, "an id is text in quotes.")
        return self.string(value) if value.type == "STRING" else str(value)

    def number(self, key: str, value: Syntax) -> float:
        if not (rule_of(value) == "NUMBER" and math.isfinite(float(value))):
            raise self.error(value, f"{key} must be a finite number.")
        return float(value)

    def string(self, token: Syntax) -> str:
        text = re.sub(r"\\(u[0-9a-fA-F]{4}|.)", _unescape, token[1:-1], flags=re.DOTALL)
        try:
            return text.encode("utf-16", "surrogatepass").decode("utf-16")
        except UnicodeError:
            raise self.error(token, "a \\u escape gives half of a character.") from None

    def constant(self, token: Syntax) -> Value:
        if token.type == "STRING":
            return self.string(token)
        if token.type == "BOOLEAN":
            return bool(token.lower() == "true")
        if re.fullmatch(r"0[0-9]+", token):
            return str(token)  # The code 007 is not 7. Against a column of numbers it becomes one.
        number = self.number("a value", token)
        return int(token) if re.fullmatch(r"[-+]?[0-9]{1,309}", token) else number

    def moment(self, function: str, argument: Syntax) -> date:
        kind, example = (date, "2024-03-31") if function == "date" else (datetime, "2024-03-31T14:30")
        try:
            if rule_of(argument) == "STRING":
                return kind.fromisoformat(self.string(argument))
            parts = {key: int(self.number(key, value)) for key, value in self.entries(argument)}
            return kind(**{"month": 1, "day": 1} | parts)
        except (ValueError, TypeError, OverflowError):
            written = self.text[slice(*span_of(argument))]
            raise self.error(argument, f'{written} is not a {kind.__name__} like "{example}".') from None

    def duration(self, argument: Syntax) -> timedelta:
        try:
            if rule_of(argument) == "STRING":
                return read_duration(self.string(argument))
            return duration_of({key: self.number(key, value) for key, value in self.entries(argument)})
        except Misfit as misfit:
            raise self.error(argument, str(misfit)) from None

    def arrow(self, edge: Syntax, left: str, right: str) -> tuple[PatternEdge, Syntax, Syntax]:
        """An edge, and the map and the WHERE inside its brackets."""
        backward, _, detail, forward = edge.children
        if backward and forward:
            message = "an edge cannot point both ways. Write -- for either way, or two edges for both."
            raise self.error(edge, message)
        name, names, steps, entries, where = [*detail.children, None][:5] if detail else [None] * 5
        source, target = (right, left) if backward else (left, right)
        directed, variable = bool(backward or forward), name and name_of(name)
        read = PatternEdge(source, target, directed, names_of(names), variable, steps=self.steps(steps))
        return read, entries, where

    def steps(self, steps: Syntax) -> Steps | None:
        if steps is None:
            return None
        least, dots, most = (part.strip() for part in (steps.children[1] or "..").partition(".."))
        if max(len(least), len(most)) > 9:
            raise self.error(steps, "this number of steps is too large.")
        if not dots:
            return int(least), int(least)
        if most and int(most) < int(least or 1):
            message = f"a path cannot have at least {int(least or 1)} steps and at most {int(most)}."
            raise self.error(steps, message)
        return int(least or 1), int(most) if most else None
