"""Networks for Connect's tests, and informativeness worked out from its definition."""

from collections import Counter, defaultdict
from dataclasses import replace
from random import Random

import networkx as nx

from graphlode import Network
from tests.oracle import EdgeRow, NodeRow, Rows
from tests.random_cases import WEIGHTS, network_of


def network_from(*edges, types=None, directed=False):
    """Each edge is (source, target), with a weight and a label if wanted."""
    ids = dict.fromkeys([*(end for edge in edges for end in edge[:2]), *(types or ())])
    nodes = [NodeRow(id, (types or {}).get(id, "Node"), id) for id in ids]
    return build(Rows(nodes, [EdgeRow(*edge, directed=directed) for edge in edges]), directed)


def build(rows, declared=False):
    return Network(replace(network_of(rows)._graph, direction_declared=declared))


def sparse_rows(random: Random) -> Rows:
    """Up to 40 nodes, perhaps in several components, with parallel edges, a self-loop and often a hub."""
    nodes = [
        NodeRow(f"n{number}", random.choice("ABC"), f"Name {number}")
        for number in range(random.randint(10, 40))
    ]
    weights = random.choice(list(WEIGHTS.values()))
    labels = random.choice([[None], ["x", "y"], ["x", "y", "z", None]])
    directions = random.choice([[False], [True], [True, False]])
    pairs = [random.sample(nodes, 2) for _ in range(int(len(nodes) * random.uniform(1, 3)))]
    pairs += [[nodes[0], other] for other in random.sample(nodes, random.choice([1, len(nodes) // 2]))]
    pairs += [[nodes[1], nodes[1]], *(pair[::-1] for pair in pairs[:5])]
    edges = {}
    for source, target in pairs:
        label, directed = random.choice(labels), random.choice(directions)
        cost = {"cost": random.choice([0.5, 2.0, 7.0])}
        edge = EdgeRow(source.id, target.id, random.choice(weights), label, directed, cost)
        edges[label, (source.id, target.id) if directed else frozenset((source.id, target.id))] = edge
    return Rows(nodes, list(edges.values()))


def default_counts(rows):
    weights = [edge.weight for edge in rows.edges]
    if min(weights) < 0 or max(weights) == 0:
        return dict.fromkeys(rows.edges, 1.0)
    least = min(weight for weight in weights if weight > 0)
    return {edge: edge.weight or least / 2 for edge in rows.edges}


def step_chances(rows, counts, declared):
    """The chance of each step, by (edge, the end that it leaves)."""
    types = {node.id: node.type for node in rows.nodes}
    relation, totals = {}, defaultdict(Counter)
    for edge in rows.links:
        for near, far in ((edge.source, edge.target), (edge.target, edge.source)):
            way = near == edge.source if declared and edge.directed and edge.label else None
            relation[edge, near] = edge.label, way, types[far]
            totals[near][relation[edge, near]] += counts[edge]
    return {
        (edge, near): counts[edge] / totals[near][kind] / len(totals[near])
        for (edge, near), kind in relation.items()
    }


def step_graph(rows, chances):
    graph = nx.MultiDiGraph()
    graph.add_nodes_from(node.id for node in rows.nodes)
    for (edge, near), chance in chances.items():
        graph.add_edge(near, edge.target if near == edge.source else edge.source, weight=chance)
    return graph


def ids_of(connection, role=None):
    return {node.id for node in connection.nodes if role in (None, node.role)}
