"""STIX 2 bundles and TAXII envelopes. Relationships and sightings are edges, and other objects are nodes."""

from typing import Any

from graphlode.dicts import JsonObject
from graphlode.errors import DataError
from graphlode.plurals import counted
from graphlode.readers.formats.common.records import GraphRecords

_LINK_KEYS = (
    "type",
    "source_ref",
    "target_ref",
    "relationship_type",
    "sighting_of_ref",
    "where_sighted_refs",
)


def is_stix(document: Any) -> bool:
    objects = document.get("objects") if isinstance(document, dict) else document
    if not isinstance(objects, list) or not objects or not isinstance(objects[0], dict):
        return False
    return str(objects[0].get("id")).startswith(f"{objects[0].get('type')}--")


def read_stix(document: Any, records: GraphRecords) -> None:
    objects = document["objects"] if isinstance(document, dict) else document
    latest: dict[str, tuple[int, JsonObject]] = {}
    for position, item in enumerate(objects, 1):
        if not (isinstance(item, dict) and all(isinstance(item.get(key), str) for key in ("id", "type"))):
            raise DataError(f"{records.name}, object {position}: a STIX object needs an 'id' and a 'type'.")
        earlier = latest.get(item["id"])
        if earlier is None or str(item.get("modified")) > str(earlier[1].get("modified")):
            latest[item["id"]] = position, item
    older = len(objects) - len(latest)
    message = f"{records.name}: {counted(older, 'earlier version')} of an object left out."
    records.report.count("earlier_versions", older, message)

    for position, item in latest.values():
        values = {key: value for key, value in item.items() if key not in _LINK_KEYS}
        if item["type"] == "relationship":
            for key in ("source_ref", "target_ref"):
                if not isinstance(item.get(key), str):
                    raise DataError(f"{records.name}, object {position}: the relationship has no {key!r}.")
            values["relationship_type"] = item.get("relationship_type")
            records.add_edge(position, item["source_ref"], item["target_ref"], True, values)
        elif item["type"] == "sighting" and isinstance(places := item.get("where_sighted_refs"), list):
            for place in places:
                records.add_edge(
                    position,
                    item.get("sighting_of_ref"),
                    place,
                    True,
                    values | {"relationship_type": "sighted-by"},
                )
        else:
            # An observable, such as an address, has a value in place of a name.
            name = item.get("name", item.get("value"))
            records.add_node(position, values.pop("id"), values | {"type": item["type"], "name": name})
    records.nodes.fixed = {"node_type": "type"}
    if records.edges.rows:
        # Only some relationships have a confidence, so it would rank the others last.
        records.edges.fixed = {"label": "relationship_type", "weight": ""}
