"""Networks with a planted connection beside a large hub, and the rival ways of finding it."""

from collections.abc import Callable
from itertools import combinations, pairwise
from random import Random
from typing import NamedTuple

import networkx as nx
import numpy as np

import graphlode


class Planted(NamedTuple):
    graph: nx.Graph
    entities: list[str]
    planted: set[str]


def planted_case(seed: int, entity_count: int = 2, nodes: int = 2000, own_edges: int = 2) -> Planted:
    """Paths through new nodes join entities of a power-law network, and one hub touches all the entities.

    The paths have two to four edges. Each planted node also has `own_edges` edges to random nodes, and the
    hub has edges to a quarter of the network. There are no weights, types or labels to give a node away.
    """
    random = Random(seed)
    graph = nx.barabasi_albert_graph(nodes, 3, seed=seed)
    entities = random.sample(range(nodes // 10, nodes), entity_count)
    hub = nodes
    graph.add_edges_from((hub, node) for node in [*entities, *random.sample(range(nodes), nodes // 4)])
    planted = []
    for ends in [*pairwise(entities), *(random.sample(entities, 2) for _ in range(2))]:
        inner = list(range(len(graph), len(graph) + random.choice([1, 2, 2, 3])))
        nx.add_path(graph, [ends[0], *inner, ends[1]])
        graph.add_edges_from(
            (node, other) for node in inner for other in random.sample(range(nodes), own_edges)
        )
        planted += inner
    names = dict(zip(graph, map(str, random.sample(range(len(graph)), len(graph))), strict=True))
    return Planted(
        nx.relabel_nodes(graph, names), [names[node] for node in entities], {names[node] for node in planted}
    )


def by_connect(graph: nx.Graph, entities: list[str], budget: int) -> set[str]:
    return {node.id for node in graphlode.load(graph).connect(entities, budget).nodes}


def by_shortest_paths(graph: nx.Graph, entities: list[str], budget: int) -> set[str]:
    """Every node on any shortest path between two entities, even if they are more than the budget."""
    pairs = combinations(entities, 2)
    return {node for pair in pairs for path in nx.all_shortest_paths(graph, *pair) for node in path}


def by_centre_piece(graph: nx.Graph, entities: list[str], budget: int) -> set[str]:
    """The nodes with the highest product of the scores of a walk with restarts from each entity."""
    walks = [nx.pagerank(graph, personalization={entity: 1}, tol=1e-11, max_iter=500) for entity in entities]
    others = [node for node in graph if node not in entities]
    product = np.prod([[walk[node] for node in others] for walk in walks], axis=0)
    return {*entities, *(others[place] for place in np.argsort(-product)[: budget - len(entities)])}


METHODS: dict[str, Callable[[nx.Graph, list[str], int], set[str]]] = {
    "Connect": by_connect,
    "Union of shortest paths": by_shortest_paths,
    "Centre-piece scoring": by_centre_piece,
}


def recovered(cases: list[Planted]) -> dict[str, float]:
    """Each method's mean share of the planted nodes, with a budget that has room for just those."""
    shares: dict[str, list[float]] = {name: [] for name in METHODS}
    for graph, entities, planted in cases:
        for name, method in METHODS.items():
            found = method(graph, entities, len(entities) + len(planted))
            shares[name].append(len(found & planted) / len(planted))
    return {name: float(np.mean(values)) for name, values in shares.items()}
