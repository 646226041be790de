"""What makes an edge interesting: the values that a search can rank by."""

from graphlode.measures.catalog import list_measures, measure_name, measure_values

__all__ = ["list_measures", "measure_name", "measure_values"]
