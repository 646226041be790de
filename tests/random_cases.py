"""Seeded random networks, patterns and rankings, small enough for brute force."""

import math
from dataclasses import replace
from datetime import date, datetime
from itertools import combinations
from random import Random

import polars as pl

from graphlode import Network
from graphlode.network.build import build_graph
from graphlode.network.tables import Tables
from graphlode.pattern.model import (
    And,
    Comparison,
    HasEdge,
    In,
    IsNull,
    Not,
    Or,
    Pattern,
    PatternEdge,
    PatternNode,
    Property,
)
from tests.oracle import EdgeRow, NodeRow, Rows

WEIGHTS = {
    "equal": [1.0],
    "ties": [1.0, 2.0, 3.0],
    "zeros": [0.0, 0.5, 1.0, 4.0],
    "signed": [-3.0, -1.0, 0.0, 1.0, 2.5],
    "negative": [-7.0, -2.0, -1.5, -0.25],
    "tenths": [tenths / 10 for tenths in range(1, 10)],
    "distinct": [number / 64 for number in range(1, 4000)],
    "heavy": [1.0, 1.0, 2.0, 3.0, 100.0, 1e6],
}
# Name: column type, kind of value for comparisons, and the values to draw from.
NODE_ATTRIBUTES = {
    "size": (pl.Int64, "number", [1, 2, 3, 5, None]),
    "share": (pl.Float64, "number", [0.5, 2.0, 2.5, math.nan, None]),
    "country": (pl.String, "text", ["US", "CA", "us", "Österreich", "", None]),
    "active": (pl.Boolean, "boolean", [True, False, None]),
    "born": (pl.Date, "date", [date(1969, 7, 20), date(2020, 1, 1), date(2020, 1, 2), None]),
    "tags": (pl.List(pl.String), "list", [["US"], ["US", "y"], ["y", "z"], [], None]),
}
EDGE_ATTRIBUTES = {
    "cost": (pl.Float64, "number", [0.5, 1.0, 2.0, 3.0, 3.0, None]),
    "note": (pl.String, "text", ["US", "a.b", "ab", None]),
    "time": (pl.Datetime("us"), "date", [*(datetime(2020, 1, 1, hour) for hour in (0, 6, 12, 18)), None]),
}
_ORDERINGS = ["=", "<>", "<", "<=", ">", ">="]
_TEXT_TESTS = ["CONTAINS", "STARTS WITH", "ENDS WITH"]


def network_of(rows: Rows) -> Network:
    """The engine's view of the rows."""

    def table(items, **types):
        return pl.DataFrame({name: [getattr(item, name) for item in items] for name in types}, schema=types)

    def attributes(items, known):
        names = dict.fromkeys(name for item in items for name in item.attributes)
        columns = {name: [item.attributes.get(name) for item in items] for name in names}
        return pl.DataFrame(
            columns, schema_overrides={name: known[name][0] for name in names if name in known}
        )

    tables = Tables(
        table(rows.edges, source=str, target=str, weight=float, label=str, directed=bool),
        table(rows.nodes, id=str, type=str, name=str),
        attributes(rows.edges, EDGE_ATTRIBUTES),
        attributes(rows.nodes, NODE_ATTRIBUTES),
    )
    return Network(build_graph(tables))


def random_rows(random: Random, most_nodes: int = 9) -> Rows:
    def attributes(known):
        return {name: random.choice(values) for name, (_, _, values) in known.items()}

    types = "ABC"[: random.randint(1, 3)]
    nodes = [
        NodeRow(
            f"n{number}",
            random.choice(types),
            random.choice(["Ann", "Bo", "US"]),
            attributes(NODE_ATTRIBUTES),
        )
        for number in range(random.randint(5, most_nodes))
    ]
    nodes[0].attributes["country"], nodes[1].attributes["country"] = "US", "CA"  # Two communities at least.
    weights = random.choice(list(WEIGHTS.values()))
    labels = random.choice([[None], ["x"], ["x", "y"], ["x", "y", None]])
    directions = random.choice([[False], [True], [True, False]])
    density, most_parallel = random.uniform(3, 8) / len(nodes), random.choice([1, 1, 2, 3])
    pairs = [pair for pair in combinations(nodes, 2) if random.random() < density]
    edges = {}
    for pair in [*pairs, (nodes[0], nodes[1]), (nodes[2], nodes[2])]:
        for _ in range(random.randint(1, most_parallel)):
            ends = tuple(node.id for node in random.sample(pair, 2))
            label, directed = random.choice(labels), random.choice(directions)
            edge = EdgeRow(*ends, random.choice(weights), label, directed, attributes(EDGE_ATTRIBUTES))
            edges[label, ends if directed else frozenset(ends)] = edge
    return Rows(nodes, random.sample(list(edges.values()), len(edges)))


class PatternMaker:
    """Patterns that use the names of one network. Each feature is in some patterns and rare within them."""

    def __init__(self, random: Random, rows: Rows):
        self.random, self.rows = random, rows
        self.types = sorted({node.type for node in rows.nodes})
        self.labels = sorted({edge.label for edge in rows.edges} - {None})

    def some(self, names, chance):
        if not names or self.random.random() >= chance:
            return ()
        return tuple(self.random.sample(names, min(len(names), self.random.choice([1, 1, 2]))))

    def pattern(self, most_nodes: int = 5, *, conditions: bool = True, scoring: bool = True) -> Pattern:
        random = self.random
        typed, pinned, labelled, directed, scored = (
            random.choice(chances)
            for chances in ([0, 0.5, 1], [0, 0, 0, 0.3], [0, 0.5], [0, 0.5], [0, 0, 0.5])
        )
        nodes = []
        for variable in "abcdefg"[: random.randint(2, most_nodes)]:
            pin = random.choice(self.rows.nodes).id if random.random() < pinned else None
            nodes.append(PatternNode(variable, self.some(self.types, typed / 4 if pin else typed), pin))
        variables = [node.variable for node in nodes]
        pairs = [(variables[later], random.choice(variables[:later])) for later in range(1, len(nodes))]
        closing = random.choice([0, 0.3, 0.8])
        pairs += [
            pair
            for pair in combinations(variables, 2)
            if pair[::-1] not in pairs and random.random() < closing
        ]
        pairs += random.choices(pairs, k=random.choice([0, 0, 0, 0, 0, 1, 1, 2]))
        edges = []
        for number, pair in enumerate(random.sample(pairs, len(pairs))):
            ends = random.sample(pair, 2)
            edge = PatternEdge(
                *ends, random.random() < directed, self.some(self.labels, labelled), f"e{number}"
            )
            if scoring and random.random() < scored:
                edge = replace(edge, importance=random.choice([0.0, 0.5, 2.0, 3.0]))
            if scoring and random.random() < scored / 2:
                edge = replace(edge, target_weight=random.choice([0.0, 1.5, 2.0]))
            edges.append(edge)
        pattern = Pattern(tuple(random.sample(nodes, len(nodes))), tuple(edges))
        count = random.choice([0, 1, 1, 2]) if conditions else 0
        return replace(pattern, conditions=tuple(self.condition(pattern) for _ in range(count)))

    def condition(self, pattern: Pattern, depth: int = 0):
        random = self.random
        roll = random.random() if depth < 2 else 1
        if roll < 0.15:
            return Not(self.condition(pattern, depth + 1))
        if roll < 0.35:
            parts = tuple(self.condition(pattern, depth + 1) for _ in range(random.randint(2, 3)))
            return random.choice([Or, Or, And])(parts)
        if len(pattern.nodes) > 1 and random.random() < 0.2:
            ends = [node.variable for node in random.sample(pattern.nodes, 2)]
            edge = HasEdge(*ends, random.random() < 0.5, self.some(self.labels, 0.4))
            return Not(edge) if random.random() < 0.7 else edge
        return self.test(self.properties(pattern))

    def properties(self, pattern: Pattern):
        """Each property in reach, with its kind and some values that it takes."""
        of_nodes = {name: column[1:] for name, column in NODE_ATTRIBUTES.items()}
        of_nodes |= {
            "id": ("text", ["n1", "n3"]),
            "name": ("text", ["Ann", "Bo"]),
            "type": ("text", self.types),
        }
        of_edges = {name: column[1:] for name, column in EDGE_ATTRIBUTES.items()}
        of_edges["weight"] = ("number", [edge.weight for edge in self.rows.edges])
        if self.labels:
            of_edges["label"] = ("text", self.labels)
        return [
            (Property(element.variable, name), kind, values)
            for elements, columns in ((pattern.nodes, of_nodes), (pattern.edges, of_edges))
            for element in elements
            for name, (kind, values) in columns.items()
        ]

    def test(self, properties):
        random = self.random
        left, kind, values = random.choice(properties)
        values = (
            ["US", "y"]
            if kind == "list"
            else [value for value in values if value == value and value is not None]
        )
        roll = random.random()
        if roll < 0.1:
            return IsNull(left)
        if roll < 0.25:
            return In(left, tuple(random.choices(values, k=random.randint(0, 3))))
        if roll < 0.6:
            alike = [other for other, its_kind, _ in properties if its_kind == kind.replace("list", "text")]
            same_name = [other for other in alike if other.name == left.name]
            if kind == "list":
                return Comparison(left, "CONTAINS", Property(left.variable, "country"))
            right = random.choice(random.choice([alike, same_name]))
            within_one = kind == "text" and right.variable == left.variable
            return Comparison(left, random.choice(_ORDERINGS + _TEXT_TESTS * within_one), right)
        value = random.choice(values)
        if kind == "list":
            return Comparison(left, "CONTAINS", value)
        if kind == "text" and random.random() < 0.5:
            return Comparison(left, random.choice(_TEXT_TESTS), random.choice([value[:1], value[-1:], "."]))
        return Comparison(left, random.choice(_ORDERINGS), value)


def random_ranking(random: Random, rows: Rows, pattern: Pattern) -> dict:
    """Options that shape the oracle's scores, in a combination that is allowed."""
    measure = random.choice(["weight"] * 6 + ["cost", "percentile", "rarity", "surprise:country"])
    signed = measure == "weight" and any(edge.weight < 0 for edge in rows.edges)
    targeted = any(edge.target_weight is not None for edge in pattern.edges)
    return {
        "measure": measure,
        "aggregate": random.choice(["sum", "sum", "min"] + ["product"] * (not signed and not targeted)),
        "lowest": random.random() < 0.3,
        "induced": random.random() < 0.12,
    }
