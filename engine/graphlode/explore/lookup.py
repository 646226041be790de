"""Finding nodes by part of their name or id."""

from collections.abc import Iterable, Sequence
from difflib import SequenceMatcher
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from graphlode.errors import QueryError
from graphlode.explore.arguments import check_limit, check_text, name_numbers
from graphlode.explore.per_graph import per_graph
from graphlode.network.graph import Graph

# Letters that Unicode does not take apart into a base and an accent.
_PLAIN_LETTERS = {"ß": "ss", "æ": "ae", "œ": "oe", "ø": "o", "đ": "d", "ð": "d", "ł": "l", "ı": "i", "ς": "σ"}
_OFFERED = 5


def find_nodes(graph: Graph, text: str, types: Sequence[str] = (), limit: int = 10) -> list[dict[str, Any]]:
    """Nodes whose name or id holds the text, whatever its case and accents, best first.

    A whole name comes before a name's start, a word's start, any other part, and last the text's words
    in any order. Within each, nodes with more edges come first.
    """
    check_text(text, "text")
    check_limit(limit)
    return summarize_nodes(graph, _search(graph, text, name_numbers(types, graph.type_names, "type"), limit))


def summarize_nodes(graph: Graph, numbers: Sequence[int]) -> list[dict[str, Any]]:
    degree = degrees(graph)
    return [
        {
            "id": graph.ids[number],
            "name": graph.names[number],
            "type": graph.type_names[graph.node_type[number]],
            "degree": int(degree[number]),
        }
        for number in numbers
    ]


def resolve_entities(graph: Graph, ids_or_names: Iterable[str]) -> list[int]:
    """Each entity's node: the one with that id, else the only one with that name, in any case."""
    if isinstance(ids_or_names, str) or not isinstance(ids_or_names, Iterable):
        raise QueryError(f"Give a list of ids or names, not {ids_or_names!r}.")
    numbers: dict[int, None] = {}
    for entity in ids_or_names:
        number = resolve_entity(graph, entity)
        if number in numbers:
            raise QueryError(f"{mention(graph, number)} is given twice.")
        numbers[number] = None
    return list(numbers)


def resolve_entity(graph: Graph, entity: str) -> int:
    if isinstance(entity, int | np.integer) and not isinstance(entity, bool):
        entity = str(entity)
    check_text(entity, "An id or name")
    number = graph.find_id(entity)
    if number is not None:
        return number
    if not entity.strip():
        raise QueryError("An id or name cannot be empty.")
    named = (graph.names == entity).arg_true()
    if named.is_empty():
        named = _directory(graph).filter(pl.any_horizontal(pl.exclude("node", "type") == _folded(entity)))[
            "node"
        ]
    if len(named) == 1:
        return named[0]
    if named.is_empty():
        raise QueryError(f"No node has the id or name {entity!r}. {suggest_nodes(graph, entity)}".rstrip())
    choices = ", ".join(mention(graph, number) for number in named[:_OFFERED])
    more = " and others" if len(named) > _OFFERED else ""
    raise QueryError(f"{len(named):,} nodes are called {entity!r}: {choices}{more}. Give an id.")


def suggest_nodes(graph: Graph, text: str) -> str:
    """A sentence that offers the nodes nearest to an unknown id or name; empty if none is near."""
    nearest = _search(graph, text, [], _OFFERED) or _misspelled(graph, _folded(text)[:100])
    return f"Did you mean {' or '.join(mention(graph, number) for number in nearest)}?" if nearest else ""


@per_graph
def degrees(graph: Graph) -> NDArray[np.int64]:
    """How many edges join each node to others."""
    count = graph.node_count
    loops = np.bincount(graph.source[graph.source == graph.target], minlength=count)
    return np.bincount(graph.source, minlength=count) + np.bincount(graph.target, minlength=count) - 2 * loops


def fold(texts: pl.Series) -> pl.Series:
    """Texts without letter case and accents."""
    lower = texts.str.to_lowercase()
    accented = (lower.str.len_bytes() != lower.str.len_chars()).arg_true()
    if accented.is_empty():
        return lower
    plain = lower.gather(accented).str.normalize("NFKD").str.replace_all(r"[\u0300-\u036f]", "")
    return lower.scatter(accented, plain.str.to_lowercase().str.replace_many(_PLAIN_LETTERS))


def _folded(text: str) -> str:
    return fold(pl.Series([text.strip()]))[0]


@per_graph
def _directory(graph: Graph) -> pl.DataFrame:
    """Folded names, and ids where they differ, with the best-connected nodes first."""
    order = np.argsort(-degrees(graph), kind="stable")
    columns = {"name": graph.names} | ({} if graph.ids.equals(graph.names) else {"id": graph.ids})
    # Folding after the gather lays the text out in the order in which it is scanned.
    folded = {key: fold(column.gather(order)) for key, column in columns.items()}
    return pl.DataFrame({"node": order.astype(np.int32), "type": graph.node_type[order], **folded})


def _search(graph: Graph, text: str, types: list[int], limit: int) -> list[int]:
    directory, wanted = _directory(graph), _folded(text)
    if types:
        directory = directory.filter(pl.col("type").is_in(types))
    if not wanted:
        return directory["node"].head(limit).to_list()
    words = list(dict.fromkeys(sorted(wanted.split(), key=len, reverse=True)))
    texts = pl.exclude("node", "type")
    for word in words[:8]:
        directory = directory.filter(pl.any_horizontal(texts.str.contains(word, literal=True)))
    tests = (
        texts == wanted,
        texts.str.starts_with(wanted),
        texts.str.contains(r"\b{start-half}" + pl.escape_regex(wanted[:200])),
        texts.str.contains(wanted, literal=True),
        texts.is_not_null(),
    )
    # An id typed in full leads, even where others differ from it only in case.
    exact = graph.find_id(text)
    found = dict.fromkeys(
        [exact] if exact is not None and (not types or graph.node_type[exact] in types) else []
    )
    for test in tests:
        if len(found) < limit:
            holds = directory.select(pl.any_horizontal(test)).to_series()
            found |= dict.fromkeys(directory["node"].filter(holds).head(limit))
    return list(found)[:limit]


def _misspelled(graph: Graph, wanted: str) -> list[int]:
    """One slip leaves a half of the text whole, and two leave a third, so those parts give the candidates."""
    third = len(wanted) // 3
    parts = [wanted[: len(wanted) // 2], wanted[len(wanted) // 2 :]]
    parts += [wanted[:third], wanted[third:-third], wanted[-third:]] if third else []
    directory = _directory(graph)
    likeness: dict[int, float] = {}
    for column in directory.drop("node", "type"):
        similar_length = column.str.len_chars().is_between(len(wanted) - 3, len(wanted) + 3)
        texts, nodes = column.filter(similar_length), directory["node"].filter(similar_length)
        for part in filter(None, parts):
            rows = texts.str.contains(part, literal=True).arg_true().head(200)
            for node, text in zip(nodes.gather(rows), texts.gather(rows), strict=True):
                likeness[node] = max(likeness.get(node, 0), SequenceMatcher(None, wanted, text).ratio())
    ranked = sorted(likeness, key=lambda node: -likeness[node])
    return [node for node in ranked[:3] if likeness[node] >= 0.6]


def mention(graph: Graph, number: int) -> str:
    node_id, name = graph.ids[number], graph.names[number]
    type_name = graph.type_names[graph.node_type[number]]
    return f"{node_id!r} ({type_name})" if name == node_id else f"{node_id!r} ({name}, {type_name})"
