"""Network's methods that say what it holds as a whole."""

import os
import warnings
from typing import TypedDict

import numpy as np

from graphlode.api.entities import Entities
from graphlode.control import Control
from graphlode.dicts import IndexCost
from graphlode.errors import QueryError
from graphlode.guidance.schema import Schema, schema
from graphlode.library.export import export
from graphlode.measures.catalog import Measure, list_measures
from graphlode.network.activity import Activity, activity
from graphlode.network.arguments import is_whole
from graphlode.network.clock import Moment
from graphlode.network.lookup import resolve_entity
from graphlode.network.ranges import time_range
from graphlode.network.times import TimeInfo, time_info

_MOST_BINS = 10_000


class Info(TypedDict):
    """What `Network.info` returns."""

    nodes: int
    edges: int
    edge_rows: int
    self_loops: int
    types: dict[str, int]
    labels: dict[str, int]
    directed: bool
    weighted: bool
    weight_column: str | None
    time: TimeInfo | None
    notes: list[str]
    warnings: list[str]
    counts: dict[str, int]


class Contents(Entities):
    """Counts, relations, activity and export."""

    def info(self) -> Info:
        """Say how large the network is and how its data was read.

        Returns
        -------
        dict
            The numbers of `nodes`, `edges`, `edge_rows` (the rows that were read) and `self_loops`; the size
            of each of the `types` and `labels`; whether the data declared itself `directed`, and whether it
            was `weighted`, by which `weight_column`. `time` is None, or has the time `column` and its `first`
            and `last` value.
            `notes` are the choices made in reading, `warnings` say which rows a rule changed, and `counts`
            has the figures behind the warnings.

        Examples
        --------
        >>> import graphlode
        >>> info = graphlode.load("paper-example").info()
        >>> info["nodes"], info["time"]
        (13, None)
        """
        graph = self._graph
        label_counts = np.bincount(graph.label + 1, minlength=len(graph.label_names) + 1)[1:]
        return {
            "nodes": graph.node_count,
            "edges": graph.edge_count,
            "edge_rows": graph.edge_rows,
            "self_loops": graph.self_loops,
            "types": dict(zip(graph.type_names, np.diff(graph.type_starts).tolist(), strict=True)),
            "labels": dict(zip(graph.label_names, label_counts.tolist(), strict=True)),
            "directed": graph.direction_declared,
            "weighted": graph.weighted,
            "weight_column": graph.weight_column,
            "time": time_info(graph),
            "notes": list(graph.report.notes),
            "warnings": list(graph.report.warnings),
            "counts": dict(graph.report.counts),
        }

    def schema(self) -> Schema:
        """List the types and the relations between them.

        Returns
        -------
        dict
            `types` gives each type's `name`, `count` and `attributes`. `relations`, largest first, gives each
            relation's `source` and `target` type, `label`, `directed`, `count` and `attributes`, with the
            `min`, `max` and `histogram` of its weights. `hidden`, if present, lists attributes that have a
            built-in's name and are written as `a["type"]`. All callers get one dict, so do not change it.

        Examples
        --------
        >>> import graphlode
        >>> [kind["name"] for kind in graphlode.load("paper-example").schema()["types"]]
        ['A', 'B', 'C']
        """
        return schema(self._graph)

    def measures(self) -> list[Measure]:
        """List what `match` can rank edges by.

        Returns
        -------
        list of dict
            Each measure's `name` and `description`.

        Examples
        --------
        >>> import graphlode
        >>> [measure["name"] for measure in graphlode.load("paper-example").measures()]
        ['weight', 'percentile', 'rarity', 'surprise']
        """
        return list_measures(self._graph)

    def activity(
        self,
        bins: int = 60,
        *,
        since: Moment | None = None,
        until: Moment | None = None,
        id: str | None = None,
    ) -> Activity:
        """Count a log's rows over time.

        Parameters
        ----------
        bins : int
            The most bins to return. Their width is a round one, such as six hours, so there may be fewer.
        since, until : str, datetime or number, optional
            Count only the rows from `since` up to, but not including, `until`.
        id : str, optional
            Count only the rows of the node with this id or name. The bins stay those of the whole network.

        Returns
        -------
        dict
            `counts` has each bin's number of rows, and `weights` the sum of their weights. `edges` has the
            times between the bins, one more than there are bins, as ISO 8601 text in UTC or as steps.

        Raises
        ------
        QueryError
            If the network has no times, the range cannot be read, or the node is unknown.

        Examples
        --------
        >>> import graphlode, polars as pl
        >>> log = pl.DataFrame({"source": "a", "target": "b", "step": [1, 1, 3]})
        >>> graphlode.load(log, time="step").activity()["counts"]
        [2, 0, 1]
        """
        if not is_whole(bins, 1, _MOST_BINS + 1):
            raise QueryError(f"bins must be a whole number from 1 to {_MOST_BINS:,}, not {bins!r:.60}.")
        node = None if id is None else resolve_entity(self._graph, id)
        return activity(self._graph, int(bins), *time_range(self._graph, since, until), node)

    def export(self, path: str | os.PathLike[str]) -> None:
        """Write the whole network to a file.

        Parameters
        ----------
        path : str or path
            Its ending chooses the format. A `.zip` loads back exactly. `.graphml` is for other graph tools.
            `NAME.csv` has the rows, and the nodes go beside it in `NAME.nodes.csv`.

        Raises
        ------
        DataError
            If the ending is none of these, or the file cannot be written. An earlier file is then unchanged.

        Warns
        -----
        UserWarning
            If a CSV file has more rows or longer cells than Excel reads, or the format loses the merge rule.

        Examples
        --------
        >>> import graphlode, pathlib, tempfile
        >>> path = pathlib.Path(tempfile.mkdtemp(), "example.zip")
        >>> graphlode.load("paper-example").export(path)
        >>> graphlode.load(path).info()["nodes"]
        13
        """
        for warning in export(self._graph, path):
            warnings.warn(warning, stacklevel=2)

    def build_index(
        self, d: int = 2, *, measure: str = "weight", control: Control | None = None
    ) -> IndexCost:
        """Build the indexes now, unless they exist, so that the first search need not wait for them.

        Parameters
        ----------
        d : int
            Index paths of up to this many edges, from 1 to 3.
        measure : str
            The measure that searches will rank by.
        control : Control, optional
            Follows the progress, or stops the work.

        Returns
        -------
        dict
            What the indexes cost: `d`, `bytes`, `seconds`, and the numbers of `metapaths` (chains of types)
            that are kept and of `metapaths_left_out` to stay within the memory budget.

        Raises
        ------
        QueryError
            If `d` is out of range or the measure is unknown.

        Examples
        --------
        >>> import graphlode
        >>> graphlode.load("paper-example").build_index(3)["d"]
        3
        """
        self._indexes.metapaths(measure, d, control)
        self._graph.find_id("")  # So that the first pin does not wait for the ids to be hashed.
        return self._indexes.describe(measure, d)
