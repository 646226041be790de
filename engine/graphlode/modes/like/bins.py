"""Cutting numbers into bins by kernel density, so that chi-square can count them."""

import numpy as np
from numpy.typing import NDArray

# Chi-square grows with the number of cells, so every feature is counted at about this resolution.
RESOLUTION = 6
_SAMPLE = 20_000
_GRID = 512
_LEAST_SHARE = 0.01
_DEEP_VALLEY = 0.6


def density_cuts(values: NDArray[np.float64]) -> NDArray[np.float64]:
    """Where bins begin, for values from 0 to 1: at the density's valleys, and within each crowded hill."""
    ordered = np.sort(values[:: len(values) // _SAMPLE + 1])
    if len(ordered) == 0 or ordered[0] == ordered[-1]:
        return np.empty(0)
    valleys = _valleys(ordered)
    cuts = list(valleys)
    for hill in np.split(ordered, np.searchsorted(ordered, valleys)):
        parts = round(RESOLUTION * len(hill) / len(ordered))
        for part in range(1, parts):
            # Just above a value, so that a crowd of equal ones stays together.
            above = np.searchsorted(hill, hill[len(hill) * part // parts - 1], side="right")
            cuts.extend(hill[above : above + 1])
    return np.unique(cuts)


def _valleys(ordered: NDArray[np.float64]) -> list[float]:
    """Dips of a Gaussian kernel density that are deep and have enough values on both sides."""
    counts, grid = np.histogram(ordered, _GRID, (0.0, 1.0))
    density = _smoothed(counts, _GRID * _bandwidth(ordered))
    lower_peak = np.minimum(np.maximum.accumulate(density), np.maximum.accumulate(density[::-1])[::-1])
    dips = 1 + np.flatnonzero((density[1:-1] < density[:-2]) & (density[1:-1] <= density[2:]))
    dips = dips[density[dips] < _DEEP_VALLEY * lower_peak[dips]]
    share_below = np.cumsum(counts) / len(ordered)
    kept: list[int] = []
    for dip in dips[np.argsort(density[dips] / lower_peak[dips], kind="stable")].tolist():
        left = max((other for other in kept if other < dip), default=0)
        right = min((other for other in kept if other > dip), default=_GRID - 1)
        peak = min(density[left:dip].max(), density[dip : right + 1].max())
        shares = np.diff([share_below[left] if left else 0.0, share_below[dip], share_below[right]])
        if density[dip] < _DEEP_VALLEY * peak and shares.min() >= _LEAST_SHARE and len(kept) < RESOLUTION:
            kept.append(dip)
    return grid[np.sort(kept).astype(int) + 1].tolist()


def _bandwidth(ordered: NDArray[np.float64]) -> float:
    """Silverman's rule."""
    quartile_gap = ordered[3 * len(ordered) // 4] - ordered[len(ordered) // 4]
    spread = min(ordered.std(), quartile_gap / 1.34 or np.inf)
    return float(0.9 * spread * len(ordered) ** -0.2)


def _smoothed(counts: NDArray[np.int64], width: float) -> NDArray[np.float64]:
    bell = np.exp(-0.5 * (np.arange(1 - _GRID, _GRID) / max(width, 1.0)) ** 2)
    return np.convolve(counts, bell, mode="valid").astype(np.float64)
