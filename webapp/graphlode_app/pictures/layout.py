"""Where the nodes go. A point is a complex number, x + yj."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from graphlode_app.pictures.model import Picture

Points = NDArray[np.complex128]

_ROUNDS, _RESTARTS = 60, 4
_GOLDEN_ANGLE = 2.399963
# How much more one axis may be stretched than the other, to fill the box.
_DRAWN_STRETCH, _FREE_STRETCH = 1.5, 2.2


def edge_ends(picture: Picture) -> list[tuple[int, int]]:
    place = {node.key: number for number, node in enumerate(picture.nodes)}
    return [(place[edge.source], place[edge.target]) for edge in picture.edges]


def arrange(picture: Picture, tall: bool = False) -> Points:
    """The given positions, and for other nodes ones whose distances follow those in the graph."""
    points = np.array([complex(*(node.position or (0, 0))) for node in picture.nodes], dtype=complex)
    free = np.array([node.position is None for node in picture.nodes], dtype=bool)
    if len(points) < 2 or not free.any():
        return points
    ends = edge_ends(picture)
    distances = _graph_distances(len(points), ends)
    nudges = np.exp(1j * _GOLDEN_ANGLE * np.arange(len(points)))  # Twins must not start on one spot.
    if free.all():
        points = _relax(_classical_scaling(distances) + 0.1 * nudges * (len(points) > 3), distances, free)
        for seed in range(_RESTARTS if len(points) <= 30 else 0):
            if not _crossings(points, ends):
                break
            start: Points = np.random.default_rng(seed).normal(size=(len(points), 2)).view(complex).ravel()
            points = min(points, _relax(start, distances, free), key=lambda tried: _crossings(tried, ends))
        points -= points.mean()
        return points * np.exp(-0.5j * np.angle((points**2).sum())) * (1j if tall else 1)
    drawn = [
        abs(points[a] - points[b]) / distances[a, b] for a, b in ends if a != b and not free[[a, b]].any()
    ]
    unit = (float(np.median(drawn)) if drawn else float(np.abs(points[~free] - points[~free][0]).max())) or 1
    pull = distances[np.ix_(free, ~free)] ** -4.0
    anchors = pull @ points[~free] / pull.sum(axis=1)
    points[free] = anchors + 0.5 * (anchors - points[~free].mean()) + 0.2 * unit * nudges[free]
    return _relax(points, distances * unit, free)


def fit(picture: Picture, points: Points, corner: complex, size: complex, gap: float, reach: float) -> Points:
    """Scale points into a box, at least `gap` apart where it has room and the nearest at most `reach`."""
    if len(points) < 2:
        return np.full(len(points), corner + size / 2)
    low = complex(points.real.min(), points.imag.min())
    extent = complex(points.real.max(), points.imag.max()) - low
    least = max(abs(extent), 1e-6) * 1e-3
    across, down = size.real / max(extent.real, least), size.imag / max(extent.imag, least)
    stretch = _DRAWN_STRETCH
    if not any(node.position for node in picture.nodes):
        # No drawn shape is to be kept, so crowded parts may spread into the room that is free.
        even = 0.9 * (size.real * size.imag / len(points)) ** 0.5
        stretch, gap = _FREE_STRETCH, max(gap, min(even, reach / 2))
    most = min(min(across, down) * stretch, reach / max(float(np.abs(_offsets(points)).min()), least))
    points = points - low - extent / 2
    points = np.asarray(points.real * min(across, most) + 1j * points.imag * min(down, most), dtype=complex)
    return _separate(points, size / 2, gap) + corner + size / 2


def _offsets(points: Points) -> Points:
    offsets = points[:, None] - points
    np.fill_diagonal(offsets, 1e18)
    return offsets


def _crossings(points: Points, ends: list[tuple[int, int]]) -> int:
    first, second = points[np.array(ends, dtype=int).reshape(-1, 2).T]
    across = (second - first).conj()[:, None]
    # Whether each edge's ends lie on opposite sides of each other edge's line.
    parted = (across * (first - first[:, None])).imag * (across * (second - first[:, None])).imag < -1e-9
    return int((parted & parted.T).sum())


def _graph_distances(count: int, ends: list[tuple[int, int]]) -> NDArray[np.float64]:
    pairs = np.array(sorted({(min(pair), max(pair)) for pair in ends if pair[0] != pair[1]}), dtype=int)
    first, second = pairs.reshape(-1, 2).T
    degrees = np.bincount(pairs.ravel(), minlength=count)
    distances = np.full((count, count), np.inf)
    # A hub's neighbours need a wider circle.
    lengths = np.sqrt(np.maximum(np.maximum(degrees[first], degrees[second]), 4) / 4)
    distances[first, second] = distances[second, first] = lengths
    np.fill_diagonal(distances, 0)
    for via in range(count):
        np.minimum(distances, distances[:, via, None] + distances[via], out=distances)
    joined = np.isfinite(distances)
    return np.where(joined, distances, 0.5 * distances[joined].max() + 0.5)


def _classical_scaling(distances: NDArray[np.float64]) -> Points:
    centring = np.eye(len(distances)) - 1 / len(distances)
    values, vectors = np.linalg.eigh(-0.5 * centring @ distances**2 @ centring)
    y, x = (vectors[:, -2:] * np.sqrt(np.maximum(values[-2:], 0))).T
    return (x if x[0] <= 0 else -x) + 1j * y


def _relax(points: Points, distances: NDArray[np.float64], free: NDArray[np.bool_]) -> Points:
    """Stress majorization. NetworkX's Kamada-Kawai layout cannot hold some nodes still."""
    weights = np.divide(1, distances**2, out=np.zeros_like(distances), where=distances > 0)
    weights /= weights.sum(axis=1, keepdims=True)
    for _ in range(_ROUNDS):
        offsets = points[:, None] - points
        wanted = points + distances * offsets / np.maximum(np.abs(offsets), 1e-12)
        points = np.where(free, 0.2 * points + 0.8 * (weights * wanted).sum(axis=1), points)
    return points


def _separate(points: Points, half: complex, gap: float) -> Points:
    if np.abs(_offsets(points)).min() >= gap:
        return points
    points = points + 0.5 * np.exp(1j * _GOLDEN_ANGLE * np.arange(len(points)))
    for _ in range(40):
        offsets = _offsets(points)
        lengths = np.maximum(np.abs(offsets), 1e-9)
        if lengths.min() >= 0.97 * gap:
            break
        points = points + 0.45 * (offsets / lengths * np.maximum(gap - lengths, 0)).sum(axis=1)
        points = points.real.clip(-half.real, half.real) + 1j * points.imag.clip(-half.imag, half.imag)
    return points
