"""Graphlode beside DuckDB, LadybugDB and NetworkX: checks that scores agree, and writes the figures."""

import argparse
import gc
import time
from statistics import median

import numpy as np

import graphlode
from benchmarks.compare_report import Row, Timing, write_report
from benchmarks.peers import PEERS, translate
from benchmarks.workloads import Case, Workload, workloads

# A peer that has spent this long on a shape is not asked its other variants.
_ENOUGH_SECONDS = 1.5


def time_graphlode(network: graphlode.Network, case: Case) -> tuple[Timing, list[list[float]]]:
    seconds, scores = [], []
    for pattern in case.patterns:
        network._indexes.forget_derived()
        started = time.perf_counter()
        result = network.match(pattern, **case.options)
        seconds.append(time.perf_counter() - started)
        scores.append([match.score for match in result.matches])
        del result
    return Timing(median(seconds), stopped=False), scores


def time_peer(
    peer: object, network: graphlode.Network, case: Case, expected: list[list[float]], limit: float
) -> Timing:
    seconds: list[float] = []
    for pattern, ours in zip(case.patterns, expected, strict=True):
        query = peer.prepare(translate(network._graph, pattern, **case.options))
        started = time.perf_counter()
        theirs = peer.run(query, limit)
        seconds.append(time.perf_counter() - started)
        if theirs is None or seconds[-1] > limit:
            return Timing(limit, stopped=True)
        if len(theirs) != len(ours) or not np.allclose(theirs, ours, rtol=1e-12, atol=0):
            raise SystemExit(f"{type(peer).__name__} disagrees on {pattern}:\n{theirs[:10]}\n{ours[:10]}")
        if sum(seconds) > _ENOUGH_SECONDS:
            break
    return Timing(median(seconds), stopped=False)


def run_workload(workload: Workload, peers: list[str]) -> list[Row]:
    network = workload.network()
    gc.collect()
    rows, scores = [], []
    for case in workload.cases:
        timing, found = time_graphlode(network, case)
        rows.append(Row(case.name, timing, {}))
        scores.append(found)
    for name in peers:
        peer = PEERS[name](network._graph)
        for case, row, expected in zip(workload.cases, rows, scores, strict=True):
            row.peers[name] = time_peer(peer, network, case, expected, workload.limit)
        del peer
    for row in rows:
        others = "".join(f"  {name} {timing}" for name, timing in row.peers.items())
        print(f"{workload.name:13} {row.name:36} {row.ours!s:>8}{others}", flush=True)
    return rows


def main() -> None:
    available = workloads()
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--alone", action="store_true", help="time Graphlode only, for tuning")
    parser.add_argument(
        "--only", nargs="+", choices=[workload.name for workload in available], help="workloads to run"
    )
    arguments = parser.parse_args()
    graphlode.warm_up()
    chosen = [workload for workload in available if not arguments.only or workload.name in arguments.only]
    results = [
        (workload, run_workload(workload, [] if arguments.alone else list(workload.peers)))
        for workload in chosen
    ]
    if not arguments.alone and not arguments.only:
        write_report(results)


if __name__ == "__main__":
    main()
