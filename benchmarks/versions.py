"""This checkout beside another, on the same questions in one run: for a change that should cost no speed.

Each runs in a process of its own, and they take turns question by question. Their answers must agree.
A question counts at its least time, which other work on the machine disturbs least.
"""

import argparse
import json
import math
import os
import subprocess
import sys
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cache, partial
from pathlib import Path
from statistics import geometric_mean
from typing import Any

import numpy as np

import graphlode
from benchmarks.like_cases import attributed_rmat
from benchmarks.report import table
from benchmarks.workloads import SHAPES, Case, pattern_text, workloads

_ROOT = Path(__file__).resolve().parent.parent
# Neither side always goes first, and each goes twice in a row, since a process is slow after a wait.
_TURNS = (0, 0, 1, 1, 1, 1, 0, 0) * 3
_LONG_SECONDS = 1.0
Question = tuple[str, str, Callable[[], graphlode.Network], Callable[[graphlode.Network], Any]]
"""A group, a name, what loads the network, and what asks it."""


def _asking(method: str, *given: Any, **options: Any) -> Callable[[graphlode.Network], Any]:
    return lambda network: getattr(network, method)(*given, **options)


def _afresh(case: Case, network: graphlode.Network) -> graphlode.Result:
    network._indexes.forget_derived()
    return network.match(case.patterns[0], **case.options)


def _published() -> Iterator[Question]:
    folder = Path(os.environ["GRAPHLODE_TEST_DATA"])

    @cache
    def loader(described: str) -> Callable[[], graphlode.Network]:
        reading = json.loads(described)
        reading |= {"nodes": folder / reading["nodes"]} if "nodes" in reading else {}
        return partial(graphlode.load, folder / reading.pop("file"), **reading)

    cases = json.loads((folder / "questions.json").read_text())
    for case in json.loads((folder / "log-cases.json").read_text()):
        network = {"file": case["file"], **case["reading"]}
        cases.append(case | {"name": case["pattern"], "needs": "events", "call": "match", "network": network})
    for case in sorted(cases, key=lambda case: json.dumps(case["network"])):
        ask = _asking(case["call"], case["pattern"], **case["options"])
        yield f"Public data: {case['needs']}", case["name"], loader(json.dumps(case["network"])), ask


def _questions() -> Iterator[Question]:
    for workload in workloads():
        for case in workload.cases:
            yield (
                workload.title,
                case.name,
                workload.network,
                partial(_afresh, case),
            )
    medium, attributed = partial(graphlode.rmat, 10**5), cache(partial(attributed_rmat, 10**5, 5))
    for name, shape in SHAPES.items():
        yield "Count", name, medium, _asking("count", pattern_text(*shape))
        yield "Near match", name, medium, _asking("near", pattern_text(*shape))

    def with_attributes() -> graphlode.Network:
        return attributed()[0]

    for name, example in attributed()[1].items():
        yield "Like this", name, with_attributes, _asking("like", example.ids)
    yield from _published() if "GRAPHLODE_TEST_DATA" in os.environ else ()


def _serve() -> None:
    """For each number read, print that question's seconds and answer, or null if it cannot be asked here."""
    graphlode.warm_up()
    questions, loader, network = list(_questions()), None, None
    print("ready", flush=True)
    for line in sys.stdin:
        *_, load, ask = questions[int(line)]
        try:
            if load is not loader:
                network = loader = None
                network, loader = load(), load
            started = time.perf_counter()
            answer = ask(network)
            seconds = time.perf_counter() - started
        except (graphlode.GraphlodeError, TypeError, AttributeError):
            print("null", flush=True)
            continue
        numbers = [match.score for match in answer.matches] if hasattr(answer, "matches") else [answer.count]
        print(json.dumps([seconds, numbers]), flush=True)


def _start(checkout: Path) -> Callable[[int], Any]:
    paths = os.pathsep.join(map(str, (checkout / "engine", _ROOT)))
    process = subprocess.Popen(
        [sys.executable, "-m", "benchmarks.versions", "--serve"],
        env=os.environ | {"PYTHONPATH": paths},
        cwd=_ROOT,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    )
    if "ready\n" not in process.stdout:
        raise SystemExit(f"{checkout} could not set up the questions.")

    def ask(number: int) -> Any:
        print(number, file=process.stdin, flush=True)
        return json.loads(process.stdout.readline())

    return ask


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", nargs="?", type=Path, help="the folder of the other checkout")
    parser.add_argument("--only", default="", help="only the groups whose title has this in it")
    parser.add_argument("--serve", action="store_true", help=argparse.SUPPRESS)
    given = parser.parse_args()
    if given.serve:
        return _serve()
    if given.other is None or not (given.other / "engine" / "graphlode").is_dir():
        parser.error("give the folder of another checkout, such as one made by `git worktree add`")
    sides, times = [_start(given.other.resolve()), _start(_ROOT)], defaultdict(list)
    for number, (group, name, *_) in enumerate(_questions()):
        if given.only not in group or (theirs := sides[0](number)) is None:
            continue
        if (ours := sides[1](number)) is None or len(ours[1]) != len(theirs[1]):
            raise SystemExit(f"The answers differ on {name}:\n{theirs}\n{ours}")
        if not np.allclose(np.array(ours[1], float), np.array(theirs[1], float), rtol=1e-12, equal_nan=True):
            raise SystemExit(f"The scores differ on {name}:\n{theirs}\n{ours}")
        least = [math.inf, math.inf]
        for side in _TURNS if ours[0] < _LONG_SECONDS else (0, 1):
            least[side] = min(least[side], 1000 * sides[side](number)[0])
        before, after = least
        times[group].append((before, after))
        print(f"{group}, {name}: {before:.2f} and {after:.2f} ms", file=sys.stderr)
    rows = []
    for group, pairs in times.items():
        before, after = (geometric_mean(column) for column in zip(*pairs, strict=True))
        rows.append([group, len(pairs), before, after, after / before, max(new / old for old, new in pairs)])
    print(table(["Questions", "Number", "Other, ms", "This, ms", "Ratio", "Worst ratio"], rows))
    return None


if __name__ == "__main__":
    main()
