"""Like this by brute force on plain rows, and a network with a relationship planted in it."""

import math
from collections import defaultdict
from datetime import date
from itertools import combinations, permutations, product
from random import Random

import numpy as np

from tests.oracle import EdgeRow, NodeRow, Rows


def gamma(one, other):
    return 1.0 if one == other else min(one, other) / max(one, other)


def _plain(value):
    if isinstance(value, date):
        return value.toordinal()
    return None if value == [] or (isinstance(value, float) and math.isnan(value)) else value


class BruteForce:
    """Equations 1 to 4 of the paper, for given feature weights."""

    def __init__(self, rows: Rows, weights: dict[str, float]):
        self.rows, self.weights = rows, weights
        self.nodes = {node.id: node for node in rows.nodes}
        self.between, self.kinds = defaultdict(list), defaultdict(list)
        for edge in rows.links:
            self.between[frozenset((edge.source, edge.target))].append(edge)
            self.kinds[self.kind(edge)].append(edge)
        self.vectors = {edge: {name: self.related(edge, name) for name in weights} for edge in rows.links}

    def kind(self, edge):
        return frozenset((self.nodes[edge.source].type, self.nodes[edge.target].type)), edge.label

    def related(self, edge, name):
        if name == "edge weight":
            low = min(0, *(other.weight for other in self.kinds[self.kind(edge)]))
            high = max(other.weight for other in self.kinds[self.kind(edge)])
            return (edge.weight - low) / (high - low or 1)
        one, other = (_plain(self.nodes[end].attributes.get(name)) for end in (edge.source, edge.target))
        if one is None or other is None:
            return None
        if isinstance(one, list):
            return len(set(one) & set(other)) / len(set(one) | set(other))
        if isinstance(one, str | bool):
            return float(one == other)
        values = (_plain(node.attributes.get(name)) for node in self.rows.nodes)
        low = min(value for value in values if value is not None)
        return gamma(one - low, other - low)

    def shares(self, wanted):
        alike = self.kinds[self.kind(wanted)]
        return {
            name: share
            for name, share in self.weights.items()
            if self.vectors[wanted][name] is not None
            and len({round(value, 9) for edge in alike if (value := self.vectors[edge][name]) is not None})
            > 1
        }

    def similarity(self, wanted, shares, edge):
        if not any(shares.values()):
            return 1.0
        one, other = self.vectors[wanted], self.vectors[edge]
        total = sum(
            share * gamma(one[name], other[name]) for name, share in shares.items() if other[name] is not None
        )
        return total / sum(shares.values())

    def groups(self, ids, example, overlap=True):
        """Each set of edges with its best score, and whether some mapping had equally good sets."""
        pool = [node for node in self.nodes if overlap or node not in ids]
        shares = {wanted: self.shares(wanted) for wanted in example}
        best, ambiguous = {}, False
        for image in permutations(pool, len(ids)):
            at = dict(zip(ids, image, strict=True))
            if set(image) == set(ids) or any(
                self.nodes[old].type != self.nodes[new].type for old, new in at.items()
            ):
                continue
            scored = defaultdict(float)
            for edges in product(*(self.fitting(wanted, at) for wanted in example)):
                if len(set(edges)) == len(edges):
                    pairs = zip(example, edges, strict=True)
                    score = sum(self.similarity(wanted, shares[wanted], edge) for wanted, edge in pairs)
                    key = frozenset(edge.key for edge in edges)
                    scored[key] = max(scored[key], score)
            tied = [key for key, score in scored.items() if score > max(scored.values()) - 1e-6]
            ambiguous |= len(tied) > 1
            for key in tied:
                best[key] = max(best.get(key, 0), scored[key])
        return best, ambiguous

    def fitting(self, wanted, at):
        source, target = at[wanted.source], at[wanted.target]
        return [
            edge
            for edge in self.between.get(frozenset((source, target)), ())
            if edge.label == wanted.label
            and not (wanted.directed and edge.directed and edge.source != source)
        ]


def connected_ids(random: Random, rows: Rows, size: int) -> list[str]:
    first = random.choice(rows.links)
    ids = [first.source, first.target]
    while len(ids) < size:
        leaving = [edge for edge in rows.links if (edge.source in ids) != (edge.target in ids)]
        if not leaving:
            break
        edge = random.choice(leaving)
        ids.append(edge.target if edge.source in ids else edge.source)
    return ids


def planted(feature: str, seed: int, groups: int = 6) -> tuple[Rows, list[list[str]]]:
    """Triangles of random people. In the first few, and in no other, all three are alike in one feature."""
    generator = np.random.default_rng(seed)

    def person(number):
        attributes = {
            "club": f"club {generator.integers(25)}",
            "town": f"town {generator.integers(200)}",
            "hand": str(generator.choice(["left", "right"])),
            "salary": float(generator.uniform(20, 90)),
            "skills": [f"skill {skill}" for skill in generator.choice(40, 4, replace=False)],
        }
        return NodeRow(f"p{number}", "Person", f"Person {number}", attributes)

    def alike(one, other):
        return abs(one - other) < 25 if feature == "salary" else one == other

    nodes = [person(number) for number in range(900)]
    triangles = [nodes[start : start + 3] for start in range(0, len(nodes), 3)]
    for triangle in triangles[:groups]:
        for node in triangle:
            node.attributes[feature] = triangle[0].attributes[feature]
    for first, second, _ in triangles[groups:]:
        while alike(first.attributes[feature], second.attributes[feature]):
            first.attributes[feature], second.attributes[feature] = (
                person(0).attributes[feature] for _ in "12"
            )
    edges = [EdgeRow(one.id, other.id) for triangle in triangles for one, other in combinations(triangle, 2)]
    edges += [EdgeRow(nodes[number].id, nodes[(number + 7) % 900].id) for number in range(900)]
    return Rows(nodes, edges), [[node.id for node in triangle] for triangle in triangles[:groups]]
