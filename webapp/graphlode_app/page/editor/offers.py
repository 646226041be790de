"""What the editor's lists and forms can offer of a network."""

from typing import NotRequired, TypedDict

from graphlode import Network
from graphlode.guidance.schema import Attribute, RelationSchema, TypeSchema
from graphlode.readers.outline import OutlineRelation
from graphlode_app.ui.palette import Look, type_looks


class OfferedAttribute(Attribute):
    column: NotRequired[str]
    """Its name in the data, where a built-in property hides that."""
    steps: NotRequired[bool]
    """Whether it is a time in plain steps."""


class OfferedType(TypeSchema, Look):
    """Its `attributes` include the hidden ones."""


class OfferedRelation(OutlineRelation):
    attributes: list[OfferedAttribute]
    timed: bool


class Offers(TypedDict):
    types: list[OfferedType]
    relations: list[OfferedRelation]
    directed: bool
    """Whether directions mean something: the data declares them, or is a log of who did what to whom."""


def offers(network: Network) -> Offers:
    schema, info, looks = network.schema(), network.info(), type_looks(network)
    time, weight = info["time"], info.get("weight_column")
    # Under its own name the weight is one row's, and `weight` is the total.
    own_weight = [Attribute(name=weight, kind="number")] if weight and weight != "weight" else []

    def of_edges(attribute: Attribute) -> OfferedAttribute:
        name, kind = attribute["name"], attribute["kind"]
        if not (time and name == time["column"] and kind == "number"):
            return {"name": name, "kind": kind}
        is_steps = time["kind"] == "steps"  # Otherwise they are Unix times, which compare with dates.
        return {"name": name, "kind": kind if is_steps else "datetime", "steps": is_steps}

    def relation(one: RelationSchema) -> OfferedRelation:
        return {
            "source": one["source"],
            "target": one["target"],
            "label": one["label"],
            "directed": one["directed"],
            "count": one["count"],
            "attributes": [*map(of_edges, own_weight + one["attributes"]), *_hidden(one)],
            "timed": any(time and attribute["name"] == time["column"] for attribute in one["attributes"]),
        }

    return {
        "types": [
            {**kind, **looks[kind["name"]], "attributes": [*kind["attributes"], *_hidden(kind)]}
            for kind in schema["types"]
        ],
        "relations": [relation(one) for one in schema["relations"]],
        "directed": info["directed"] or bool(time and any(one["directed"] for one in schema["relations"])),
    }


def _hidden(owner: TypeSchema | RelationSchema) -> list[OfferedAttribute]:
    return [
        {"name": f"{one['name']} (column)", "kind": one["kind"], "column": one["name"]}
        for one in owner.get("hidden", [])
    ]
