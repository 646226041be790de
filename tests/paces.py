"""Settings that take a small log down each of the walk's ways, and the query to run with them."""

import math

from graphlode.query.model import Options
from graphlode.query.query import resolve_query
from graphlode.query.scoring import Ranking
from graphlode.search.strategies import Pace, Strategy

HASTY = Pace(first_slice=3, longest_slice=20, most_found=2, first_batch=1, sorted_at_once=4, steps_per_sum=0)
PACES = {
    "usual": Pace(),
    "through time": HASTY._replace(densest=math.inf, patience_in_time=10**9),
    "nodes first": HASTY._replace(densest=0, patience_in_time=1),
    "changing over": HASTY._replace(densest=math.inf, patience_in_time=2),
}
STRATEGIES = {name: Strategy(tightens=True, pace=pace) for name, pace in PACES.items()}
TIMING = ("events", "in_order", "allow_ties", "within")


def resolved(network, text, options, k):
    ranged = {name: options.get(name) for name in ("since", "until")}
    ranking = Ranking(**{name: value for name, value in options.items() if name not in (*TIMING, *ranged)})
    timing = {name: options[name] for name in TIMING if name in options}
    indexes = network._within(**ranged)
    asked = Options(ranking, k, ranged="since" in options, **timing)
    return indexes, resolve_query(text, indexes.graph, asked)
