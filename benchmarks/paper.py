"""Tables I to VI of Gupta et al. (ICDE 2014), on networks and patterns drawn as the paper describes."""

import argparse
import time
from functools import cache
from random import Random
from statistics import mean

import graphlode
from benchmarks.report import table, write_figures
from benchmarks.workloads import clique, path, pattern_text

_STRATEGIES = ("ram", "rwm0", "rwm1", "rwm2", "rwm3", "rwm4", "rwm")
_SIZES = (2, 3, 4, 5)
_QUERIES = 10
_METHOD = """\
R-MAT networks with ten edges a node, five types and uniform weights; K = 10, D = 2; 10⁴ nodes unless stated.
Each figure is the mean over ten seeded patterns with random types, in milliseconds for the whole call. A
subgraph is a random tree in which each other pair of nodes is joined with probability 0.3.
[The strategies](../search.md#strategies) are switches on the one search, and all gave the same scores.
About a millisecond of each call is parsing and planning, which hides the differences between short searches,
so Tables I to III also count partial and whole matches made."""


@cache
def network(nodes: int) -> graphlode.Network:
    return graphlode.rmat(nodes)


def patterns(kind: str, size: int) -> list[str]:
    random, drawn = Random(f"{kind} {size}"), []
    for _ in range(_QUERIES):
        tree = [(random.randrange(node), node) for node in range(1, size)]
        subgraph = [pair for pair in clique(size) if pair in tree or random.random() < 0.3]
        edges = {"path": path(size), "clique": clique(size), "subgraph": subgraph}[kind]
        drawn.append(pattern_text("".join(random.choices("ABCDE", k=size)), edges))
    return drawn


@cache
def runs(kind: str, size: int, strategy: str, nodes: int) -> list[tuple[float, graphlode.Result]]:
    loaded, timed = network(nodes), []
    for pattern in patterns(kind, size):
        started = time.perf_counter()
        result = loaded.match(pattern, strategy=strategy)
        timed.append((1000 * (time.perf_counter() - started), result))
    return timed


def strategy_table(kind: str, nodes: int) -> str:
    rows = []
    for strategy in _STRATEGIES:
        by_size = [runs(kind, size, strategy, nodes) for size in _SIZES]
        for size, timed in zip(_SIZES, by_size, strict=True):
            for (_, ours), (_, listed) in zip(timed, runs(kind, size, "ram", nodes), strict=True):
                if [match.score for match in ours.matches] != [match.score for match in listed.matches]:
                    raise SystemExit(f"{strategy} disagrees on {graphlode.pattern_text(ours.pattern)}")
        times = [mean(milliseconds for milliseconds, _ in timed) for timed in by_size]
        made = [round(mean(sum(result.stats["grown_by_size"]) for _, result in timed)) for timed in by_size]
        rows.append(("Default" if strategy == "rwm" else strategy.upper(), *times, *made))
    return table(["", *(f"{size} nodes" for size in _SIZES), *(f"Made at {size}" for size in _SIZES)], rows)


def split_table(nodes: int) -> str:
    rows = []
    for kind in ("path", "clique", "subgraph"):
        row: list[object] = [kind.capitalize()]
        for size in _SIZES:
            stats = [result.stats for _, result in runs(kind, size, "rwm4", nodes)]
            filtering = 1000 * mean(one["filter_seconds"] for one in stats)
            row += [filtering, 1000 * mean(one["seconds"] for one in stats) - filtering]
        rows.append(row)
    return table(["", *(f"{part}, {size}" for size in _SIZES for part in ("Filter", "Search"))], rows)


def scaling_table(network_sizes: list[int]) -> str:
    sizes = range(2, 8)

    def time_at(nodes: int, size: int) -> float:
        return mean(spent for kind in ("path", "subgraph") for spent, _ in runs(kind, size, "rwm4", nodes))

    rows = [(f"{nodes:,} nodes", *(time_at(nodes, size) for size in sizes)) for nodes in network_sizes]
    return table(["Network", *(f"{size} nodes" for size in sizes)], rows)


def pruning_table(nodes: int) -> str:
    def totals(size: int, strategy: str) -> list[int]:
        timed = [*runs("path", size, strategy, nodes), *runs("subgraph", size, strategy, nodes)]
        return [sum(counts) for counts in zip(*(run.stats["grown_by_size"] for _, run in timed), strict=True)]

    columns = [[100 * made / totals(size, "ram")[-1] for made in totals(size, "rwm4")] for size in _SIZES]
    rows = [
        (f"{place + 2} nodes", *(column[place] if place < len(column) else "" for column in columns))
        for place in range(len(_SIZES))
    ]
    return table(["Candidates of", *(f"Pattern of {size}" for size in _SIZES)], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="a small run that writes nothing")
    quick = parser.parse_args().quick
    graphlode.warm_up()
    nodes = 1000 if quick else 10**4
    sections = [
        _METHOD,
        f"## Table I: paths\n\n{strategy_table('path', nodes)}",
        f"## Table II: cliques\n\n{strategy_table('clique', nodes)}",
        f"## Table III: subgraphs\n\n{strategy_table('subgraph', nodes)}",
        f"## Table IV: filtering and searching, RWM4\n\n{split_table(nodes)}",
        "## Table V: paths and subgraphs by network size, RWM4\n\n"
        + scaling_table([10**power for power in range(3, 5 if quick else 7)]),
        f"## Table VI: candidates made by RWM4, as a percentage of all matches\n\n{pruning_table(nodes)}",
    ]
    print("\n\n".join(sections))
    if not quick:
        write_figures("paper", "The RWM paper's tables", sections)


if __name__ == "__main__":
    main()
