"""Opening a network: from files, data frames or a NetworkX graph, or by name."""

from typing import Any

from graphlode.api import Network
from graphlode.control import Control
from graphlode.network.build import build_graph
from graphlode.network.merge import check_merge_rule
from graphlode.readers.options import ReadOptions
from graphlode.readers.previewing import preview_inputs
from graphlode.readers.reading import list_inputs, read_tables


def load(
    data: Any, /, nodes: Any = None, *, merge: str = "sum", control: Control | None = None, **options: Any
) -> Network:
    """Read a network and build its indexes.

    `data` is a path, the name of a bundled or imported network, a NetworkX graph, a pandas or polars
    data frame, or a list of those. `nodes` gives node tables in the same way. `options` are the fields of
    `ReadOptions`, and a pair `(path, {options})` gives one file its own. `merge` says what becomes of
    repeated rows: sum, mean, min, max, first, last or count.
    """
    check_merge_rule(merge)
    inputs = list_inputs(data, nodes, ReadOptions.of(options))
    graph = build_graph(read_tables(inputs, control), merge=merge, control=control)
    network = Network(graph, name=inputs[0].name)
    network.build_index(control=control)
    return network


def preview(data: Any, /, nodes: Any = None, **options: Any) -> dict[str, Any]:
    """How `load` would read the same arguments, from the start of each file.

    `"tables"` has an entry for each file, archive member or worksheet, with its `format`, `role`,
    `columns`, first `rows`, the `guessed` options and any `error`. To correct a guess, pass
    `(entry["path"], entry["options"] | corrections)` to `preview` or `load`.
    """
    return preview_inputs(list_inputs(data, nodes, ReadOptions.of(options)))
