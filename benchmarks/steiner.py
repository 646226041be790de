"""The exact Steiner tree's length, to hold Connect's backbone against."""

import math
from itertools import combinations

import networkx as nx
import numpy as np

import graphlode


def tie_lengths(graph: nx.Graph) -> nx.Graph:
    """A copy with Connect's `length` on each edge, for a graph of one type without labels."""
    measured = graph.copy()
    total = dict(graph.degree(weight="weight"))
    for near, far, values in measured.edges(data=True):
        values["length"] = -math.log(0.85 * values.get("weight", 1) / math.sqrt(total[near] * total[far]))
    return measured


def optimal_length(measured: nx.Graph, entities: list[str]) -> float:
    """Dreyfus and Wagner's recurrence: the shortest tree on each subset of the entities and one more node."""
    nodes = list(measured)
    distance = nx.floyd_warshall_numpy(measured, nodes, weight="length")
    root, *others = map(nodes.index, entities)
    shortest = {frozenset([entity]): distance[entity] for entity in others}
    for size in range(2, len(others) + 1):
        for subset in map(frozenset, combinations(others, size)):
            parts = (
                frozenset(part) for half in range(1, size // 2 + 1) for part in combinations(subset, half)
            )
            forking = np.min([shortest[part] + shortest[subset - part] for part in parts], axis=0)
            shortest[subset] = (forking[:, None] + distance).min(axis=0)
    return float(shortest[frozenset(others)][root])


def backbone_length(connection: graphlode.Connection) -> float:
    return -sum(math.log(edge.score) for edge in connection.backbone)


def small_case(seed: int, entity_count: int) -> tuple[nx.Graph, list[str]]:
    """A connected graph of 30 to 60 nodes, in turn power-law, small-world and a grid, with weights 1 to 9."""
    random = np.random.default_rng(seed)
    size = int(random.integers(30, 61))
    graph = (
        nx.barabasi_albert_graph(size, 2, seed=seed),
        nx.connected_watts_strogatz_graph(size, 4, 0.3, seed=seed),
        nx.convert_node_labels_to_integers(nx.grid_2d_graph(6, size // 6)),
    )[seed % 3]
    graph = nx.relabel_nodes(graph, str)
    nx.set_edge_attributes(graph, {edge: int(random.integers(1, 10)) for edge in graph.edges}, "weight")
    return graph, random.choice(list(graph), entity_count, replace=False).tolist()
