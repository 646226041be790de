"""Like this: its speed, what each of the paper's parts gives, and the cost of its index."""

import argparse
import os
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from statistics import median

import numpy as np

import graphlode
from benchmarks.like_cases import RINGS, Question, attributed_rmat, random_question
from benchmarks.like_parts import PARTS, beam_alone, network_signatures, score_every_match
from benchmarks.report import cell, table, write_figures
from graphlode import Cancelled, Network
from graphlode.control import Deadline
from graphlode.modes.like.example import pick_example
from graphlode.modes.like.query import Query, plan_walk, prepare_query
from graphlode.modes.like.search import LikeSearch
from graphlode.modes.like.vectors import EdgeKind, vector_index

K = 10
LIMIT_SECONDS = 10.0
BASELINE_PATIENCE = 30
"""Scoring every match is stopped once it has taken this many times as long as the search."""


def query_for(network: Network, question: Question) -> Query:
    """Also builds every index that the question needs."""
    query = prepare_query(network._indexes, pick_example(network._graph, question.ids, question.drop))
    plan_walk(query)
    return query


def time_like(network: Network, question: Question, overlap: bool = True) -> float:
    """Milliseconds for the whole call, or inf if it met the time limit."""
    query_for(network, question)
    started = time.perf_counter()
    result = network.like(question.ids, K, drop=question.drop, overlap=overlap, timeout=LIMIT_SECONDS)
    return 1000 * (time.perf_counter() - started) if result.complete else np.inf


def time_part(
    query: Query, part: Callable[[LikeSearch], None], limit: float = LIMIT_SECONDS
) -> tuple[float, list[float] | None]:
    """Milliseconds for the search alone, and its scores unless it was stopped."""
    search, started = LikeSearch(query, K, Deadline(limit)), time.perf_counter()
    with suppress(Cancelled):
        part(search)
    return 1000 * (
        time.perf_counter() - started
    ), None if search.deadline.passed else search.best.scores.tolist()


def shown(milliseconds: float) -> object:
    return f"over {1000 * LIMIT_SECONDS:,.0f}" if milliseconds == np.inf else milliseconds


def check_same(scores: list[float] | None, expected: list[float] | None) -> None:
    if scores is not None and expected is not None:
        np.testing.assert_allclose(scores, expected, atol=1e-9)


def real_networks() -> dict[str, Network]:
    networks = {about.name: graphlode.load(about.name) for about in graphlode.bundled_networks()}
    if data := os.environ.get("GRAPHLODE_TEST_DATA"):
        folder = Path(data) / "air-routes"
        nodes = folder / "air-routes-latest-nodes.csv"
        networks["air-routes"] = graphlode.load(folder / "air-routes-latest-edges.csv", nodes=nodes)
    return networks


def against_every_match(network: Network, question: Question) -> tuple[float, bool]:
    """How many times faster the search is, and whether that is only a lower bound."""
    query = query_for(network, question)
    ours, scores = time_part(query, LikeSearch.run)
    theirs, all_scores = time_part(query, score_every_match, BASELINE_PATIENCE * ours / 1000)
    check_same(scores, all_scores)
    return theirs / ours, all_scores is None


def real_section(networks: dict[str, Network], repeats: int) -> str:
    rows = []
    for name, network in networks.items():
        generator = np.random.default_rng(0)
        questions = [
            random_question(network, edges, generator) for _ in range(repeats) for edges in range(2, 7)
        ]
        times = [time_like(network, question) for question in questions]
        others = [time_like(network, question, overlap=False) for question in questions]
        ratios = [against_every_match(network, question) for question in questions[:5]]
        speedups = [("over " if stopped else "") + cell(ratio) for ratio, stopped in ratios]
        figures = map(shown, (median(times), max(times), median(others)))
        rows.append([name, network.info()["edges"], *figures, *speedups])
    header = ["Network", "Edges", "Median ms", "Slowest ms", "Median ms, no overlap"]
    return "\n\n".join(
        [
            "## Bundled networks, air routes and a one-type R-MAT",
            f"{5 * repeats} random connected examples of 2 to 6 edges on each, K = {K}, with the index "
            "built. The last five columns say how many times faster the search is than the same kernel "
            "scoring every match, on one example of each size. That baseline is stopped at "
            f"{BASELINE_PATIENCE} times the search's time.",
            table([*header, *(f"{edges} edges" for edges in range(2, 7))], rows),
        ]
    )


def large_rows(nodes: int, types: int, repeats: int) -> Iterator[list[object]]:
    network, planted = attributed_rmat(nodes, types)
    started = time.perf_counter()
    for low, high in network._graph.edge_lists:
        vector_index(network._indexes, EdgeKind(low, high, -1))
    query_for(network, planted["triangle"])
    yield ["the whole index, with triangle counts", 1000 * (time.perf_counter() - started), "", "", ""]
    generator = np.random.default_rng(0)
    for edges in (3, 6, 10):
        questions = [random_question(network, edges, generator) for _ in range(repeats)]
        times = [time_like(network, question) for question in questions]
        others = [time_like(network, question, overlap=False) for question in questions[:3]]
        unboxed = time_part(query_for(network, questions[int(np.argsort(times)[repeats // 2])]), beam_alone)[
            0
        ]
        yield [f"random, {edges} edges", *map(shown, (median(times), max(times), median(others), unboxed))]
    for name in (name for name in planted if name not in RINGS):  # Those have a benchmark of their own.
        yield [name, shown(time_like(network, planted[name])), "", "", ""]


def large_section(nodes: int, repeats: int) -> str:
    parts = [
        f"## R-MAT with {nodes:,} nodes and {10 * nodes:,} edges",
        "Five random attributes (two numbers, two categories and a set) and uniform weights. One type is "
        f"the hard case, since every edge could stand for every edge of the example. {repeats} random "
        "examples of each size, which are nearly all trees, and one planted example of each named shape.",
    ]
    for types, title in ((5, "Five types"), (1, "One type")):
        header = [
            title,
            "Median ms",
            "Slowest ms",
            "Median ms, no overlap",
            "Median example without boxes, ms",
        ]
        parts.append(table(header, list(large_rows(nodes, types, repeats))))
    return "\n\n".join(parts)


def parts_column(network: Network, label: str | None, edges: int, repeats: int) -> list[float]:
    generator, times = np.random.default_rng(1), []
    while len(times) < repeats:
        query = query_for(network, random_question(network, edges, generator))
        if all(edge.labels == ((label,) if label else ()) for edge in query.example.pattern.edges):
            network_signatures(query.edges[0].index)
            runs = [time_part(query, part) for part in PARTS.values()]
            for _, scores in runs:
                check_same(scores, runs[0][1])
            times.append([milliseconds for milliseconds, _ in runs])
    return np.median(times, axis=0).tolist()


def parts_section(networks: dict[str, Network], repeats: int) -> str:
    cases = {"baseball teammates, 4 edges": (networks["baseball"], "teammate", 4, 2 * repeats)}
    if "air-routes" in networks:
        cases["air routes, 6 edges"] = networks["air-routes"], "route", 6, 2 * repeats
    cases |= {f"R-MAT, {edges} edges": (networks["R-MAT"], None, edges, repeats) for edges in (3, 10)}
    columns = [parts_column(*case) for case in cases.values()]
    return "\n\n".join(
        [
            "## What each part gives",
            "Median milliseconds of the search alone, on the same random examples, with every index and "
            "signature built beforehand. All give the same scores. benchmarks/like_parts.py has each "
            "variant.",
            table(["Parts", *cases], zip(PARTS, *columns, strict=True)),
        ]
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="a small run that writes nothing")
    quick = parser.parse_args().quick
    graphlode.warm_up()
    networks, sections = real_networks(), []
    networks["R-MAT"] = attributed_rmat(10_000 if quick else 100_000, 1)[0]
    for measure in (
        lambda: real_section(networks, 1 if quick else 4),
        lambda: parts_section(networks, 1 if quick else 3),
        lambda: large_section(20_000 if quick else 1_000_000, 3 if quick else 7),
    ):
        sections.append(measure())
        print(sections[-1], end="\n\n", flush=True)
    if not quick:
        write_figures("like", "Like this: measured", sections)


if __name__ == "__main__":
    main()
