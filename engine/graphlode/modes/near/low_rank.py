"""Equation 1 from a few eigenvectors of the network: the paper's FIRST-Q, FIRST-N and FIRST-E.

All three are line 23 of its Algorithm 3, and differ in what a revision leaves to be reused. As in the
paper, edges have no direction here, and no condition of their own.
"""

from collections.abc import Callable
from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphlode.control import Cancelled, Deadline
from graphlode.index.links import label_codes
from graphlode.index.relation import Span
from graphlode.modes.near.fits import Fits
from graphlode.modes.near.similarity import ALPHA, Similarity, Vector, inverse_roots, prior
from graphlode.network.graph import Graph

RANK = 5
_MOST_NODES_DECOMPOSED_DENSELY = 100

Labels = tuple[int, ...]
"""A layer of edges: those with any of these labels, or all if there are none."""


class Eigen(NamedTuple):
    values: Vector
    vectors: NDArray[np.float64]


class Allowed(NamedTuple):
    """The network nodes that a pattern node may take, in a form that can be a key."""

    span: Span
    bits: bytes

    @property
    def mask(self) -> NDArray[np.uint8]:
        return np.unpackbits(np.frombuffer(self.bits, np.uint8), count=self.span.size)


class Role(NamedTuple):
    """All that a pattern node's degrees depend on. Most roles outlive a revision."""

    own: Allowed
    neighbors: tuple[tuple[Labels, Allowed], ...]


class LowRank:
    """One network's eigendecompositions, and the parts of recent solutions."""

    def __init__(self, graph: Graph, rank: int = RANK) -> None:
        self._graph, self._rank = graph, rank
        self._eigen: dict[Labels, Eigen] = {}
        self._layer = lru_cache(8)(self._build_layer)
        self._pattern_eigen = lru_cache(256)(self._decompose_pattern)
        self._degrees = lru_cache(64)(self._count_neighbors)
        self._scale = lru_cache(40)(self._build_scale)
        self._moments = lru_cache(4096)(self._build_moments)

    def solve(self, fits: Fits, deadline: Deadline) -> tuple[Similarity, str]:
        """The similarity, and the paper's name for the update that gave it. A stop raises Cancelled."""
        size = len(fits.spans)
        packed = (np.packbits(mask).tobytes() for mask in fits.allowed)
        allowed = list(map(Allowed, fits.spans, packed))
        shapes: dict[Labels, NDArray[np.float64]] = {}
        neighbors: list[list[tuple[Labels, Allowed]]] = [[] for _ in allowed]
        for edge, (left, right, *_) in zip(fits.pattern.edges, fits.ties, strict=True):
            labels = label_codes(self._graph, edge.labels)
            shapes.setdefault(labels, np.zeros((size, size)))[[left, right], [right, left]] += 1
            neighbors[left].append((labels, allowed[right]))
            neighbors[right].append((labels, allowed[left]))
        roles = [Role(own, tuple(sorted(around))) for own, around in zip(allowed, neighbors, strict=True)]

        for labels in shapes.keys() - self._eigen.keys():
            self._eigen[labels] = self._decompose_layer(labels, deadline)
        known_shapes = self._pattern_eigen.cache_info().hits
        drawn = {labels: self._pattern_eigen(shapes[labels].tobytes(), size) for labels in sorted(shapes)}
        same_shape = self._pattern_eigen.cache_info().hits > known_shapes
        return self._combine(roles, drawn, prior(fits)), (
            "FIRST-E" if any(shapes) else "FIRST-N" if same_shape else "FIRST-Q"
        )

    def _combine(self, roles: list[Role], drawn: dict[Labels, Eigen], uniform: float) -> Similarity:
        """s = (1 - α)[I + α L (I - α Λ R L)⁻¹ Λ R] h, which needs no inverse of Λ. L is never built."""
        blocks = [np.kron(eigen.values, self._eigen[labels].values) for labels, eigen in drawn.items()]
        values, stops = np.concatenate(blocks), np.cumsum([len(block) for block in blocks])
        where = dict(zip(drawn, map(slice, [0, *stops], stops), strict=True))
        gram, projected = np.zeros((len(values), len(values))), np.zeros(len(values))
        layers_at = [sorted({labels for labels, _ in role.neighbors}) for role in roles]
        for node, role in enumerate(roles):
            for one, other in product(layers_at[node], repeat=2):
                first, second = self._moments(role, one, other)
                pair = np.outer(drawn[one].vectors[node], drawn[other].vectors[node])
                gram[where[one], where[other]] += np.kron(pair, second)
                if one == other:
                    projected[where[one]] += uniform * np.kron(drawn[one].vectors[node], first)
        core = np.eye(len(values)) - ALPHA * values[:, None] * gram
        weights = np.linalg.lstsq(core, values * projected)[0]
        similarity = []
        for node, role in enumerate(roles):
            total = np.zeros(role.own.span.size)
            for labels in layers_at[node]:
                basis = self._basis(role, labels)
                by_pair = weights[where[labels]].reshape(len(drawn[labels].values), basis.shape[1])
                total += np.einsum("vi,i->v", basis, drawn[labels].vectors[node] @ by_pair)
            similarity.append((1 - ALPHA) * (uniform + ALPHA * self._scale(role) * total))
        return similarity

    def _basis(self, role: Role, labels: Labels) -> NDArray[np.float64]:
        return self._eigen[labels].vectors[slice(*role.own.span)]

    def _build_layer(self, labels: Labels) -> Callable[[Vector], Vector]:
        """Multiplication by a layer's symmetric adjacency matrix of zeros and ones."""
        from scipy import sparse  # Slow to import, and only this solver needs it.

        graph = self._graph
        kept = (graph.source != graph.target) & (np.isin(graph.label, labels) if labels else True)
        ends = graph.source[kept], graph.target[kept]
        shape, ones = (graph.node_count, graph.node_count), np.ones(len(ends[0]), np.bool_)
        one_way = sparse.csr_array((ones, ends), shape)
        return (one_way + one_way.T).astype(np.float64).dot

    def _decompose_layer(self, labels: Labels, deadline: Deadline) -> Eigen:
        from scipy.sparse.linalg import LinearOperator, eigsh

        size, layer = self._graph.node_count, self._layer(labels)
        if size <= max(_MOST_NODES_DECOMPOSED_DENSELY, self._rank + 1):
            return self._strongest(*np.linalg.eigh(layer(np.eye(size))))

        def multiply(vector: Vector) -> Vector:
            if deadline.passed:
                raise Cancelled("Stopped at: Decomposing the network")
            deadline.control.report("Decomposing the network")
            return layer(vector)

        start = np.random.default_rng(0).random(size)
        if not layer(start).any():
            return Eigen(np.zeros(1), np.zeros((size, 1)))
        matrix = LinearOperator((size, size), multiply, dtype=np.float64)
        return self._strongest(*eigsh(matrix, self._rank, v0=start, tol=1e-4))

    def _decompose_pattern(self, shape: bytes, size: int) -> Eigen:
        return self._strongest(*np.linalg.eigh(np.frombuffer(shape).reshape(size, size)))

    def _strongest(self, values: Vector, vectors: NDArray[np.float64]) -> Eigen:
        kept = np.argsort(-np.abs(values), kind="stable")[: self._rank]
        return Eigen(values[kept], np.ascontiguousarray(vectors[:, kept]))

    def _count_neighbors(self, labels: Labels, among: Allowed) -> NDArray[np.float32]:
        marked = np.zeros(self._graph.node_count)
        marked[slice(*among.span)] = among.mask
        return self._layer(labels)(marked).astype(np.float32)

    def _build_scale(self, role: Role) -> Vector:
        """The diagonal of the paper's D^-1/2 N, for one pattern node."""
        degrees = np.zeros(role.own.span.size)
        for labels, among in role.neighbors:
            degrees += self._degrees(labels, among)[slice(*role.own.span)]
        return inverse_roots(degrees * role.own.mask)

    def _build_moments(self, role: Role, one: Labels, other: Labels) -> tuple[Vector, NDArray[np.float64]]:
        """One pattern node's share of R h and of R L."""
        first, second = (self._scale(role)[:, None] * self._basis(role, labels) for labels in (one, other))
        return first.sum(axis=0), first.T @ second
