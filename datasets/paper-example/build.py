"""Rebuild the network from the paper's Figure 8: python -m datasets.paper-example.build"""

import polars as pl

from datasets.writing import write_network

TYPES = {"A": (2, 3, 4, 5, 8, 9, 10), "B": (1, 6, 7), "C": (11, 12, 13)}
EDGE_LISTS = {
    "AA": [(5, 9, 0.9), (3, 4, 0.8), (4, 5, 0.8), (2, 3, 0.7), (8, 9, 0.6), (9, 10, 0.3)],
    "AB": [(2, 7, 0.7), (5, 6, 0.6), (8, 7, 0.5), (2, 1, 0.2), (4, 7, 0.1)],
    "AC": [(3, 12, 0.5), (4, 12, 0.4), (3, 13, 0.4), (2, 13, 0.3)],
    "BC": [(7, 11, 0.2), (1, 11, 0.1)],
    "CC": [(12, 13, 0.2)],
}


def main() -> None:
    nodes = [{"id": str(node), "type": name} for name, members in TYPES.items() for node in members]
    edges = [
        {"source": str(source), "target": str(target), "weight": weight, "directed": False}
        for edge_list in EDGE_LISTS.values()
        for source, target, weight in edge_list
    ]
    write_network(__file__, [pl.DataFrame(nodes)], [pl.DataFrame(edges)])


if __name__ == "__main__":
    main()
