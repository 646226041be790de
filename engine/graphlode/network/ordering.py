"""The one order on edges: best first, and among equals the earlier first."""

import numpy as np
import polars as pl
from numpy.typing import NDArray


def best_first(values: NDArray[np.float64]) -> NDArray[np.uint32]:
    """The positions of the values from highest to lowest."""
    by_value = pl.arg_sort_by("value", descending=True, maintain_order=True)
    return pl.DataFrame({"value": values}).select(by_value).to_series().to_numpy()
