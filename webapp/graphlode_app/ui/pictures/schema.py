"""The diagram of a network's types and relations, for the map and for the import dialog."""

from collections import defaultdict
from typing import Any

from graphlode.guidance.schema import Schema
from graphlode.plurals import counted
from graphlode.readers.outline import Outline
from graphlode_app.ui.pictures.model import Looks, Picture, PictureEdge, PictureNode

TYPES_DRAWN, RELATIONS_DRAWN = 12, 24


def schema_picture(
    schema: Schema | Outline, looks: Looks, arrows: bool = True, apart: bool = False
) -> Picture:
    """The types of the largest relations. An edge's key is its largest relation's place in the schema.

    The labels between two types share one line, unless they are to be `apart`.
    """
    counts = {kind["name"]: kind["count"] for kind in schema["types"]}
    relations = schema["relations"]
    bundles: dict[tuple[Any, ...], list[int]] = defaultdict(list)
    for place, relation in enumerate(relations):
        ends, directed = (relation["source"], relation["target"]), relation["directed"] and arrows
        label = relation["label"] if apart else None
        bundles[*(ends if directed else sorted(ends)), directed, label].append(place)
    edges = [
        PictureEdge(
            source,
            target,
            sum(relations[place]["count"] for place in places),
            _labels([relations[place]["label"] for place in places]),
            directed,
            key=str(places[0]),
        )
        for (source, target, directed, _), places in bundles.items()
    ]
    edges.sort(key=lambda edge: -(edge.weight or 0))
    joined = [end for edge in edges for end in (edge.source, edge.target) if end in counts]
    drawn = list(dict.fromkeys([*joined, *sorted(counts, key=lambda name: -counts[name])]))[:TYPES_DRAWN]
    kept = [edge for edge in edges if edge.source in drawn and edge.target in drawn][:RELATIONS_DRAWN]
    nodes = [PictureNode(name, name, name, note=counted(counts[name], "node")) for name in drawn]
    partial = len(drawn) < len(counts) or len(kept) < len(edges)
    title = f"The largest relations among {len(drawn)} of {len(counts):,} types" if partial else ""
    return Picture(nodes, kept, looks, weight_title="Edges", title=title)


def _labels(labels: list[str | None]) -> str:
    named = [label for label in dict.fromkeys(labels) if label]
    return ", ".join(named) if len(named) <= 2 else f"{len(named)} labels"
