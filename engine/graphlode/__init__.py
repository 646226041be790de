"""Find the strongest places where a pattern occurs in a typed, weighted network."""

from graphlode.api import Network
from graphlode.control import Cancelled, Control
from graphlode.errors import DataError, GraphlodeError, PatternError, QueryError
from graphlode.loading import load
from graphlode.pattern.model import Pattern
from graphlode.readers.options import ReadOptions
from graphlode.results import Edge, Match, Result
from graphlode.synthetic import rmat, warm_up

__all__ = [
    "Cancelled",
    "Control",
    "DataError",
    "Edge",
    "GraphlodeError",
    "Match",
    "Network",
    "Pattern",
    "PatternError",
    "QueryError",
    "ReadOptions",
    "Result",
    "load",
    "rmat",
    "warm_up",
]
