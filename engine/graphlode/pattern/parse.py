"""From pattern text to a Pattern. Names are checked against a network later, in `resolve`."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import date, datetime
from functools import cached_property
from itertools import count
from typing import Any

from lark import Token

from graphlode.errors import PatternError
from graphlode.pattern.check import MAX_DEPTH, TOO_DEEP, check_pattern
from graphlode.pattern.grammar import error_at, syntax_tree
from graphlode.pattern.model import (
    And,
    Comparison,
    Condition,
    HasEdge,
    In,
    IsNull,
    Not,
    Or,
    Pattern,
    PatternEdge,
    PatternNode,
    Property,
    Value,
)

# A lark Tree or Token. Each rule's children are fixed by the grammar, which types cannot express.
Syntax = Any

_MIRRORED: dict[str, Any] = {"=": "=", "<>": "<>", "<": ">", "<=": ">=", ">": "<", ">=": "<="}
_ESCAPES = {"n": "\n", "t": "\t", "r": "\r", "b": "\b", "f": "\f", "\\": "\\", '"': '"', "'": "'"}


def parse_pattern(text: str) -> Pattern:
    """Read pattern text. Only its form is checked, so an unfinished pattern can be read too.

    >>> [node.variable for node in parse_pattern("(a:Author)--(:Paper)").nodes]
    ['a', 'n1']
    """
    pattern = _Reader(text, "pattern").pattern()
    check_pattern(pattern)
    return pattern


def parse_condition(text: str) -> Condition:
    """Read what may follow WHERE, as one condition."""
    reader = _Reader(text, "lone_condition")
    return reader.condition(reader.tree.children[0], 0)


def _name(token: Token) -> str:
    return token[1:-1].replace("``", "`") if token.type == "QUOTED" else str(token)


def _names(names: Syntax) -> tuple[str, ...]:
    return tuple(dict.fromkeys(map(_name, names.children))) if names else ()


def _unescape(escape: re.Match[str]) -> str:
    # An unknown escape keeps its backslash, as a Windows path needs.
    return chr(int(escape[1][1:], 16)) if len(escape[1]) > 1 else _ESCAPES.get(escape[1], escape[0])


def _all_of(conditions: list[Condition]) -> Condition:
    return conditions[0] if len(conditions) == 1 else And(tuple(conditions))


class _Reader:
    def __init__(self, text: str, start: str) -> None:
        self.tree: Syntax = syntax_tree(text, start)
        self.text = text
        self.nodes: dict[str, PatternNode] = {}
        self.edges: list[PatternEdge] = []
        self.conditions: list[Condition] = []
        self.fresh_nodes, self.fresh_edges = self.fresh("n"), self.fresh("e")

    def pattern(self) -> Pattern:
        paths, where = self.tree.children
        for path in paths.children if paths else ():
            left = self.node(path.children[0])
            for edge, node in zip(path.children[1::2], path.children[2::2], strict=True):
                right = self.node(node)
                self.edges.append(self.edge(edge, left, right))
                left = right
        if where:
            self.conditions += self.conjuncts(where, -1)
        return Pattern(tuple(self.nodes.values()), tuple(self.edges), tuple(self.conditions))

    def error(self, place: Syntax, message: str) -> PatternError:
        while not isinstance(place, Token):
            place = next(child for child in place.children if child is not None)
        return error_at(self.text, place.start_pos or 0, message)

    @cached_property
    def words(self) -> set[str]:
        return set(re.findall(r"\w+", self.text))

    def fresh(self, prefix: str) -> Iterator[str]:
        return (name for number in count(1) if (name := f"{prefix}{number}") not in self.words)

    def node(self, node: Syntax) -> str:
        _, name, names, entries = node.children
        variable = _name(name) if name else next(self.fresh_nodes)
        earlier = self.nodes.get(variable)
        types, pin = _names(names), earlier.pin if earlier else None
        if earlier and earlier.types:
            if types and set(types) != set(earlier.types):
                self.restate_types(earlier, types, names)
            types = earlier.types
        for key, value in self.entries(entries):
            if key != "id":
                self.conditions.append(Comparison(Property(variable, key), "=", self.value(value)))
                continue
            given = self.id(value)
            if pin not in (None, given):
                raise self.error(value, f"{variable!r} is already pinned to {pin!r}.")
            pin = given
        self.nodes[variable] = PatternNode(variable, types, pin)
        return variable

    def restate_types(self, node: PatternNode, types: tuple[str, ...], place: Syntax) -> None:
        if set(map(str.casefold, types)) != set(map(str.casefold, node.types)):
            first, second = "|".join(node.types), "|".join(types)
            message = f"{node.variable!r} has the type {first} and cannot also have the type {second}."
            raise self.error(place, message)
        # Only the network can tell whether two spellings are one type.
        self.conditions.append(In(Property(node.variable, "type"), types))

    def edge(self, edge: Syntax, left: str, right: str) -> PatternEdge:
        backward, _, detail, forward = edge.children
        if backward and forward:
            message = "an edge cannot point both ways. Write -- for either way, or two edges for both."
            raise self.error(edge, message)
        name, names, entries = detail.children if detail else (None, None, None)
        source, target = (right, left) if backward else (left, right)
        read = PatternEdge(source, target, bool(backward or forward), _names(names), name and _name(name))
        for key, value in self.entries(entries):
            if key == "importance":
                read = replace(read, importance=self.number(key, value))
            elif key == "target":
                read = replace(read, target_weight=self.number(key, value))
            else:
                variable = read.variable or next(self.fresh_edges)
                read = replace(read, variable=variable)
                self.conditions.append(Comparison(Property(variable, key), "=", self.value(value)))
        return read

    def entries(self, entries: Syntax) -> list[tuple[str, Syntax]]:
        values: dict[str, Syntax] = {}
        for entry in entries.children if entries else ():
            key = _name(entry.children[0])
            if key in values:
                raise self.error(entry, f"{key!r} is given twice.")
            values[key] = entry.children[1]
        return list(values.items())

    def id(self, value: Syntax) -> str:
        if not isinstance(value, Token):
            raise self.error(value, "an id is text in quotes.")
        return self.string(value) if value.type == "STRING" else str(value)

    def number(self, key: str, value: Syntax) -> float:
        if not (isinstance(value, Token) and value.type == "NUMBER" and math.isfinite(float(value))):
            raise self.error(value, f"{key} must be a finite number.")
        return float(value)

    def string(self, token: Token) -> str:
        text = re.sub(r"\\(u[0-9a-fA-F]{4}|.)", _unescape, token[1:-1], flags=re.DOTALL)
        try:
            return text.encode("utf-16", "surrogatepass").decode("utf-16")
        except UnicodeError:
            raise self.error(token, "a \\u escape gives half of a character.") from None

    def value(self, value: Syntax) -> Value:
        if not isinstance(value, Token):
            return self.moment(*value.children)
        if value.type == "STRING":
            return self.string(value)
        if value.type == "BOOLEAN":
            return value.lower() == "true"
        if re.fullmatch(r"0[0-9]+", value):
            return str(value)  # The code 007 is not 7. Against a column of numbers it becomes one.
        number = self.number("a value", value)
        return int(value) if re.fullmatch(r"[-+]?[0-9]{1,309}", value) else number

    def moment(self, function: Token, argument: Token) -> date:
        kind, example = (date, "2024-03-31") if function.lower() == "date" else (datetime, "2024-03-31T14:30")
        try:
            return kind.fromisoformat(self.string(argument))
        except ValueError:
            raise self.error(argument, f'{argument} is not a {kind.__name__} like "{example}".') from None

    def operand(self, operand: Syntax) -> Property | Value:
        if not isinstance(operand, Token) and operand.data == "property":
            return self.property(operand)
        return self.value(operand)

    def property(self, tree: Syntax) -> Property:
        return Property(*map(_name, tree.children))

    def conjuncts(self, tree: Syntax, depth: int) -> list[Condition]:
        """The parts that AND joins outside any parentheses."""
        parts: list[Condition] = []
        for part in tree.children if tree.data == "all_of" else [tree]:
            if part.data == "comparison":
                parts += self.comparisons(part.children)
            elif part.data == "links":
                parts += self.links(part.children)
            else:
                parts.append(self.condition(part, depth + 1))
        return parts

    def condition(self, tree: Syntax, depth: int) -> Condition:
        while tree.data == "group":
            tree = tree.children[1]
        if depth > MAX_DEPTH:
            raise self.error(tree, TOO_DEEP)
        first = tree.children[0]
        match tree.data:
            case "any_of":
                return Or(tuple(self.condition(child, depth + 1) for child in tree.children))
            case "negated":
                return Not(self.condition(first, depth + 1))
            case "flag":
                return Comparison(self.property(first), "=", True)
            case "missing":
                return IsNull(self.property(first))
            case "present":
                return Not(IsNull(self.property(first)))
            case "membership":
                member = self.membership(first, tree.children[3])
                return Not(member) if tree.children[1] else member
            case "identity":
                return self.identity(*tree.children)
        return _all_of(self.conjuncts(tree, depth))

    def comparisons(self, chain: list[Syntax]) -> Iterator[Condition]:
        for position in range(1, len(chain), 2):
            left, right = self.operand(chain[position - 1]), self.operand(chain[position + 1])
            operator: Any = " ".join(chain[position].upper().split()).replace("!=", "<>")
            if isinstance(left, Property):
                yield Comparison(left, operator, right)
            elif isinstance(right, Property) and operator in _MIRRORED:
                yield Comparison(right, _MIRRORED[operator], left)
            else:
                raise self.error(
                    chain[position - 1], f"{operator} needs an attribute on its left, as in a.name."
                )

    def membership(self, member: Syntax, collection: Syntax) -> Condition:
        item = self.operand(member)
        if collection.data == "property":
            return Comparison(self.property(collection), "CONTAINS", item)
        if not isinstance(item, Property):
            raise self.error(member, "IN needs an attribute on one side, as in a.name.")
        return In(item, tuple(map(self.value, collection.children)))

    def identity(self, left: Token, operator: Token, right: Token) -> Condition:
        if operator not in ("<>", "!=") or not {_name(left), _name(right)} <= self.nodes.keys():
            raise self.error(left, f"name an attribute, as in {left}.name. Text goes in quotes.")
        return Comparison(Property(_name(left), "id"), "<>", Property(_name(right), "id"))

    def links(self, path: list[Syntax]) -> Iterator[Condition]:
        ends = [self.matched_node(node) for node in path[::2]]
        for edge, left, right in zip(path[1::2], ends, ends[1:], strict=False):
            detail = edge.children[2]
            if detail and (detail.children[0] or detail.children[2]):
                raise self.error(edge, "an edge in a condition takes labels only, as in -[:knows]-.")
            read = self.edge(edge, left, right)
            yield HasEdge(read.source, read.target, read.directed, read.labels)

    def matched_node(self, node: Syntax) -> str:
        _, name, names, entries = node.children
        declared = self.nodes.get(_name(name)) if name else None
        if not name or entries or (names and not (declared and set(_names(names)) == set(declared.types))):
            raise self.error(
                node, "an edge in a condition joins two of the pattern's variables, as in (a)--(b)."
            )
        return _name(name)
