"""Hashes that tell matches apart."""

import numpy as np
from numpy.typing import NDArray

Keys = NDArray[np.uint64]


def scrambled(numbers: NDArray[np.integer]) -> Keys:
    """Bits spread evenly, so that a sum of these stands for a set."""
    bits = (numbers.astype(np.uint64) + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return bits ^ (bits >> np.uint64(31))


def hashed(columns: NDArray[np.integer]) -> Keys:
    """For each of many rows, a hash of its numbers in any order."""
    return sum(map(scrambled, columns.T), np.zeros(len(columns), np.uint64))


def firsts(keys: NDArray[np.integer]) -> NDArray[np.intp]:
    """Where each key first stands, in order."""
    return np.sort(np.unique(keys, return_index=True)[1])
