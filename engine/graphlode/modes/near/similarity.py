"""How well each network node suits each pattern node: the paper's Equation 1, solved in full.

s = α W s + (1 - α) h, where W joins (pattern node, network node) pairs along edges that fit and is
normalised by its degrees, and h is uniform. W is never built: it is applied one pattern edge at a time.
"""

from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from graphlode.compiled import kernel, spread
from graphlode.control import Deadline
from graphlode.modes.near.fits import Fits

ALPHA = 0.5
Vector = NDArray[np.float64]
Similarity = list[Vector]
"""For each pattern node, a value for each node of its span."""

_MOST_ROUNDS = 50
# Rounds only refine an order that is rough anyway, so a huge network gets fewer of them.
_MOST_ROWS_READ = 40_000_000
_ROWS_WORTH_A_THREAD = 500_000


def prior(fits: Fits) -> float:
    return 1 / (fits.graph.node_count * len(fits.spans))


def inverse_roots(degrees: Vector) -> Vector:
    """Zero where the degree is."""
    return (degrees > 0) / np.sqrt(np.maximum(degrees, 1))


def full_similarity(fits: Fits, deadline: Deadline, tolerance: float = 1e-3) -> Similarity:
    """By conjugate gradients: I - αW is positive definite, and a round cuts the error about fourfold."""
    cuts = list(accumulate(span.size for span in fits.spans))[:-1]
    rows = sum(len(tie.relation) * (1 + tie.relation.symmetric) for tie in fits.ties)

    def along_edges(values: Vector) -> Vector:
        parts = np.split(values, cuts)

        def share(first: int) -> Vector:
            total = np.zeros(len(values))
            sums = np.split(total, cuts)
            for left, right, relation, *_ in fits.ties[first::shares]:
                for near, far in ((left, right), (right, left))[: 1 + relation.symmetric]:
                    starts = fits.spans[near].start, fits.spans[far].start
                    ends = relation.left, relation.right
                    _exchange(*ends, *starts, parts[near], parts[far], sums[near], sums[far])
            return total

        shares = 2 if rows > _ROWS_WORTH_A_THREAD else 1
        total, *others = spread(share, range(shares))
        for other in others:
            total += other
        return total

    allowed = np.concatenate(fits.allowed)
    unrestricted = all(domain.mask is None for domain in fits.problem.domains)
    degrees = _list_lengths(fits) if unrestricted else along_edges(allowed.astype(np.float64)) * allowed
    scale = inverse_roots(degrees)
    solution, residual = np.zeros(len(scale)), np.full(len(scale), (1 - ALPHA) * prior(fits))
    direction, error = residual.copy(), float(np.square(residual).sum())
    enough = error * tolerance**2
    for _ in range(max(1, min(_MOST_ROUNDS, _MOST_ROWS_READ // max(rows, 1)))):
        if error <= enough or deadline.passed:
            break
        error = _descend(solution, residual, direction, along_edges(scale * direction), scale, error)
    # Adding the residual is one more pass of the equation itself, for nothing.
    return np.split(solution + residual, cuts)


def _list_lengths(fits: Fits) -> Vector:
    degrees = [np.zeros(span.size) for span in fits.spans]
    for tie in fits.ties:
        for end in tie.ends:
            degrees[end] += np.diff(tie.side(end).offsets)
    return np.concatenate(degrees)


@kernel
def _descend(
    solution: Vector, residual: Vector, direction: Vector, passed: Vector, scale: Vector, error: float
) -> float:
    """One step, in place. Gives the new squared residual."""
    curvature = new_error = 0.0
    for pair in range(len(scale)):
        passed[pair] = direction[pair] - ALPHA * scale[pair] * passed[pair]
        curvature += direction[pair] * passed[pair]
    step = error / curvature
    for pair in range(len(scale)):
        solution[pair] += step * direction[pair]
        residual[pair] -= step * passed[pair]
        new_error += residual[pair] * residual[pair]
    for pair in range(len(scale)):
        direction[pair] = residual[pair] + new_error / error * direction[pair]
    return new_error


@kernel
def _exchange(
    left: NDArray[np.int32],
    right: NDArray[np.int32],
    left_start: int,
    right_start: int,
    at_left: Vector,
    at_right: Vector,
    to_left: Vector,
    to_right: Vector,
) -> None:
    for row in range(len(left)):
        one, other = np.uint32(left[row] - left_start), np.uint32(right[row] - right_start)
        to_left[one] += at_right[other]
        to_right[other] += at_left[one]
