"""The paper's goodness function, and its way from the similarity to a mapping.

g(X) = -|XAX' - Aq|² + a trace(SX') - b |XX' - I|²: edges that are missing or extra, the similarity of
the chosen nodes, and nodes that were chosen twice.
"""

import numpy as np
from numpy.typing import NDArray

from graphlode.modes.near.fits import Fits
from graphlode.modes.near.similarity import Similarity
from graphlode.network.adjacency import adjacency
from graphlode.network.rows import runs

SIMILARITY_WEIGHT = REPEAT_WEIGHT = 0.5
_CHOICES_PER_NODE = 3
# Every combination for patterns of up to eight nodes, and the most promising ones beyond.
_MOST_COMBINATIONS = _CHOICES_PER_NODE**7


class Goodness:
    """The function for mappings that draw on some given network nodes."""

    def __init__(self, fits: Fits, similarity: Similarity, nodes: NDArray[np.int32]) -> None:
        self._fits, self._similarity = fits, similarity
        self._drawn = np.zeros((len(fits.spans), len(fits.spans)), np.bool_)
        for left, right, *_ in fits.ties:
            self._drawn[[left, right], [right, left]] = True
        around, distinct = adjacency(fits.graph), np.unique(nodes)
        degrees = around.starts[distinct + 1] - around.starts[distinct]
        neighbors = around.neighbor[runs(around.starts[distinct], degrees)]
        among = np.isin(neighbors, distinct, kind="table")
        pairs = self._pairs(np.repeat(distinct, degrees)[among], neighbors[among])
        self._joined = np.append(np.sort(pairs), np.iinfo(np.int64).max)

    def __call__(self, nodes: NDArray[np.int32]) -> NDArray[np.float64]:
        return np.sum([self.of_last(nodes[:, : count + 1]) for count in range(nodes.shape[1])], axis=0)

    def of_last(self, nodes: NDArray[np.int32]) -> NDArray[np.float64]:
        """What the last column adds to the goodness of those before it. Each pair is two matrix entries."""
        last = nodes.shape[1] - 1
        earlier, newest = nodes[:, :last], nodes[:, last:]
        pairs = self._pairs(newest, earlier)
        joined = self._joined[np.searchsorted(self._joined, pairs)] == pairs
        wrong, repeated = (joined != self._drawn[last, :last]).sum(axis=1), (earlier == newest).sum(axis=1)
        similar = self._similarity[last][nodes[:, last] - self._fits.spans[last].start]
        return -2 * wrong + SIMILARITY_WEIGHT * similar - 2 * REPEAT_WEIGHT * repeated

    @staticmethod
    def _pairs(first: NDArray[np.int32], second: NDArray[np.int32]) -> NDArray[np.int64]:
        return first.astype(np.int64) << 32 | second


def best_places(values: NDArray[np.float64], count: int) -> NDArray[np.int64]:
    """Where the highest finite values are, best first and the earlier among equals."""
    places = np.flatnonzero(np.isfinite(values))
    if len(places) > count:
        least = np.partition(values[places], -count)[-count]
        places = np.concatenate([np.flatnonzero(values > least), np.flatnonzero(values == least)])[:count]
    return places[np.argsort(-values[places], kind="stable")]


def published_choice(fits: Fits, similarity: Similarity) -> NDArray[np.int32]:
    """The mapping of most goodness among each pattern node's three most similar nodes. It may repeat one."""
    choices = [
        (best_places(np.where(allowed, values, -np.inf), _CHOICES_PER_NODE) + span.start).astype(np.int32)
        for values, allowed, span in zip(similarity, fits.allowed, fits.spans, strict=True)
    ]
    goodness = Goodness(fits, similarity, np.concatenate(choices))
    nodes, total = np.empty((1, 0), np.int32), np.zeros(1)
    for options in choices:
        nodes = np.column_stack([np.repeat(nodes, len(options), axis=0), np.tile(options, len(nodes))])
        total = np.repeat(total, len(options)) + goodness.of_last(nodes)
        kept = best_places(total, _MOST_COMBINATIONS)
        nodes, total = nodes[kept], total[kept]
    return nodes[0]
