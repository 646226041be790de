"""Graphs in JSON: node-link (D3, NetworkX, graphology, vis.js), Cytoscape and JSON Graph."""

from itertools import permutations
from typing import Any

from graphlode.dicts import JsonObject
from graphlode.errors import DataError
from graphlode.readers.formats.common.nested import flat_record
from graphlode.readers.formats.common.records import GraphRecords
from graphlode.readers.options import ReadOptions
from graphlode.readers.sheet import shown
from graphlode.readers.tables import headers
from graphlode.readers.tables.conversions import value_text
from graphlode.readers.tables.sides import pairing

_EDGE_LISTS = ("links", "edges", "relationships")
_ID_KEYS = ("id", "key", "_id", "Id", "ID")
_NESTED = ("data", "attributes", "properties", "metadata", "_source")
_DRAWING = ("position", "selected", "selectable", "locked", "grabbable", "grabbed", "pannable", "removed")
_ELEMENT_KEYS = {"data", "group", "classes", "style", "scratch", *_DRAWING}
_WRAPPERS = ("graph", "data", "network")


def holds_graph(document: Any) -> bool:
    """Whether a document lists nodes and edges, rather than plain records."""
    if isinstance(document, list):
        first = document[0] if document else None
        cytoscape = (
            isinstance(first, dict) and isinstance(first.get("data"), dict) and first.keys() <= _ELEMENT_KEYS
        )
        return cytoscape or (bool(document) and all(map(_neo4j_kind, document)))
    if not isinstance(document, dict):
        return False
    inner = {key.lower(): value for key, value in document.items()}
    # The answer of a web service may have `links` too, to its other pages.
    paging = any(isinstance(inner.get(key), list) for key in ("data", "results", "items", "records", "rows"))
    listed = any(isinstance(inner.get(key), list) for key in _EDGE_LISTS) and not paging
    wrapped = any(isinstance(inner.get(key), dict) and holds_graph(inner[key]) for key in _WRAPPERS)
    return listed or wrapped or bool(inner.keys() & {"nodes", "vertices", "elements", "graphs"})


def read_graph(document: Any, records: GraphRecords, options: ReadOptions) -> None:
    if isinstance(document, list) and all(map(_neo4j_kind, document)):
        document = {
            key: [{k: v for k, v in item.items() if k != "type"} for item in document if item["type"] == kind]
            for key, kind in (("nodes", "node"), ("edges", "relationship"))
        } | {"directed": True}
    graph = _graph(document, records.name)
    nodes, edges = _lists(graph, records.name)
    directed = _stated_direction(graph)
    id_key = next((key for key in _ID_KEYS if any(key in node for node in nodes)), None)
    ids = [node.pop(id_key, None) if id_key else position for position, node in enumerate(nodes)]
    for position, (node_id, node) in enumerate(zip(ids, nodes, strict=True), 1):
        records.add_node(position, node_id, node)
    ends = _ends(edges, options, records.name)
    for position, (edge, (source, target)) in enumerate(
        zip(edges, _resolved(ends, ids, nodes, records), strict=True), 1
    ):
        own = edge.pop("directed") if isinstance(edge.get("directed"), bool) else directed
        own = False if edge.pop("undirected", None) is True else own
        records.add_edge(position, source, target, own, edge)
    if id_key is None:
        records.use_as_ids("name")


def _neo4j_kind(item: Any) -> bool:
    return isinstance(item, dict) and item.get("type") in ("node", "relationship") and "id" in item


def _graph(document: Any, name: str) -> JsonObject:
    """The object that holds the nodes and edges, under any wrapper."""
    if isinstance(document, list):
        return {"elements": document}
    if isinstance(document, dict):
        document = {key.lower(): value for key, value in document.items()}
        if any(key in document for key in ("nodes", "vertices", "elements", *_EDGE_LISTS)):
            return dict(document)
        graphs = document.get("graphs")
        if isinstance(graphs, list) and len(graphs) > 1:
            raise DataError(f"{name} holds {len(graphs)} graphs. Save the one to read by itself.")
        for inner in (
            graphs[0] if graphs and isinstance(graphs, list) else None,
            *map(document.get, _WRAPPERS),
        ):
            if isinstance(inner, dict):
                return _graph(inner, name)
    raise DataError(f"{name} is JSON, but has no 'nodes' with 'links' or 'edges', and no 'elements'.")


def _lists(graph: JsonObject, name: str) -> tuple[list[JsonObject], list[JsonObject]]:
    elements = graph.get("elements")
    if isinstance(elements, list):
        items = objects(elements, "element", name)
        nodes: list[JsonObject] = []
        edges: list[JsonObject] = []
        for item in items:
            (edges if "source" in item and "target" in item else nodes).append(item)
        return nodes, edges
    holder = elements if isinstance(elements, dict) else graph
    listed = holder.get("nodes", holder.get("vertices")) or []
    if isinstance(listed, dict):
        listed = [{**(node if isinstance(node, dict) else {}), "id": key} for key, node in listed.items()]
    if isinstance(listed, list):
        listed = [{"id": node} if isinstance(node, str | int | float) else node for node in listed]
    nodes = objects(listed, "node", name)
    if "adjacency" in holder:
        raise DataError(f"{name} is in NetworkX's adjacency form. Save it with node_link_data instead.")
    return nodes, [edge for key in _EDGE_LISTS for edge in objects(holder.get(key) or [], "edge", name)]


def objects(items: Any, kind: str, name: str) -> list[JsonObject]:
    if not isinstance(items, list):
        raise DataError(f"{name}: its {kind}s must be a list, not {shown(value_text(items))}.")
    objects = []
    for position, item in enumerate(items, 1):
        if isinstance(item, list) and kind != "node" and 2 <= len(item) <= 3:
            third = "attributes" if isinstance(item[-1], dict) else "weight"
            item = dict(zip(("source", "target", third), item, strict=False))
        if not isinstance(item, dict):
            raise DataError(f"{name}, {kind} {position}: {shown(value_text(item))} is not an object.")
        objects.append(_flattened(item))
    return objects


def _flattened(item: JsonObject) -> JsonObject:
    """An element's own keys with those of its `data` or `attributes`."""
    if "data" in item and isinstance(item["data"], dict):
        item = {
            key: value
            for key, value in item.items()
            if key not in _DRAWING and value not in ("nodes", "edges")
        }
    for key in _NESTED:
        if isinstance(item.get(key), dict):
            inner = item.pop(key)
            if "key" in item and "id" in inner and "id" not in item:
                inner["id (attribute)"] = inner.pop("id")
            item |= {f"{key}.{name}" if name in item else name: value for name, value in inner.items()}
    return item


def _stated_direction(graph: JsonObject) -> bool | None:
    if isinstance(graph.get("directed"), bool):
        return bool(graph["directed"])
    settings = graph.get("options")
    kind = settings.get("type") if isinstance(settings, dict) else None
    return None if kind not in ("directed", "undirected", "mixed") else kind != "undirected"


def _ends(edges: list[JsonObject], options: ReadOptions, name: str) -> list[tuple[Any, Any]]:
    keys = list(dict.fromkeys(key for edge in edges[:100] for key in edge))
    pair = (options.source, options.target) if options.source and options.target else headers.named_ends(keys)
    paired = (
        pair for pair in permutations(keys[:50], 2) if pairing(*pair, keys) and not headers.is_time(pair[0])
    )
    pair = pair or next(paired, ("source", "target"))
    if edges and pair[0] == pair[1]:
        raise DataError(f"{name}: --source and --target both name the key {pair[0]!r}.")
    ends = []
    for position, edge in enumerate(edges, 1):
        if missing := [key for key in pair if key not in edge]:
            raise DataError(
                f"{name}, edge {position}: it has no {missing[0]!r}. --source and --target name the keys."
            )
        source, target = (edge.pop(key) for key in pair)
        ends.append((_reference(source), _reference(target)))
    return ends


def _reference(end: Any) -> Any:
    """D3 replaces an end by its node once it has run."""
    return (
        end.get("id", end.get("index", end.get("name", flat_record({"": end}).get(""))))
        if isinstance(end, dict)
        else end
    )


def _resolved(
    ends: list[tuple[Any, Any]], ids: list[Any], nodes: list[JsonObject], records: GraphRecords
) -> list[tuple[Any, Any]]:
    """Ends as ids, where the file gives them as positions in the list of nodes or as names."""
    used = [end for pair in ends for end in pair]
    texts = set(map(value_text, used))
    if texts <= set(map(value_text, ids)) or not nodes:
        return ends
    some_fit = bool(texts & set(map(value_text, ids)))
    if texts <= set(map(str, range(len(ids)))) and not (some_fit and any(type(end) is str for end in used)):
        tell = records.report.warnings if some_fit else records.report.notes
        tell.append(
            f"{records.name}: its edges do not fit the ids, so their ends are read as positions from 0."
        )
        return [(ids[int(source)], ids[int(target)]) for source, target in ends]
    if not some_fit:
        by_name = {
            value_text(node.get("name", node.get("label"))): own for node, own in zip(nodes, ids, strict=True)
        }
        if len(by_name) == len(nodes):
            return [(by_name.get(value_text(a), a), by_name.get(value_text(b), b)) for a, b in ends]
    return ends
