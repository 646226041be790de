"""Every node's name, id and aliases without case and accents, laid out to be searched as one text."""

import re
from collections.abc import Iterator, Sequence
from functools import reduce
from operator import and_
from typing import NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray

from graphlode.network.graph import Graph
from graphlode.network.per_graph import per_graph

# Letters that Unicode does not take apart into a base and an accent.
_PLAIN_LETTERS = {"ß": "ss", "æ": "ae", "œ": "oe", "ø": "o", "đ": "d", "ð": "d", "ł": "l", "ı": "i", "ς": "σ"}
ROWS_PER_PAGE = 512
_MOST_WORDS, _LONGEST_TEXT = 8, 200
_ALIAS_COLUMN = re.compile(
    r"(?i)alias(es)?|a\.?k\.?a\.?|also.?known.?as|synonyms?|nicknames?|(other|former|alt\w*).?names?"
)
TEXTS = pl.exclude("node", "type")


class Directory(NamedTuple):
    rows: pl.DataFrame
    """`node`, `type`, `name` and, where ids differ from names, `id`. The best-connected nodes come first.

    After one row for each node comes one for each alias, which stands in it as the name.
    """
    pages: pl.Series
    """The texts of each run of rows, each between line breaks. One long text is scanned many times faster."""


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


def folded(text: str) -> str:
    return fold(pl.Series([text.strip()]))[0]


@per_graph
def directory(graph: Graph) -> Directory:
    order = np.argsort(-degrees(graph), kind="stable")
    columns = {"name": graph.names} | ({} if graph.ids.equals(graph.names) else {"id": graph.ids})
    # Folding after the gather lays the text out in the order in which it is scanned.
    texts = {key: fold(column.gather(order)) for key, column in columns.items()}
    rows = pl.DataFrame({"node": order.astype(np.int32), "type": graph.node_type[order], **texts})
    if aliases := _aliases(graph):
        others = rows.select("node", "type").join(pl.concat(aliases), on="node", maintain_order="left")
        others = others.with_columns(name=fold(others["alias"].str.strip_chars())).drop("alias")
        rows = pl.concat([rows, others], how="diagonal").fill_null("").rechunk()
    lines = rows.select(
        line=pl.concat_str(TEXTS, separator="\n"), page=pl.int_range(pl.len()) // ROWS_PER_PAGE
    )
    pages = lines.group_by("page", maintain_order=True).agg(pl.col("line").str.join("\n"))["line"]
    return Directory(rows, "\n" + pages + "\n")


def _aliases(graph: Graph) -> list[pl.DataFrame]:
    """Each `alias` and its `node`: nodes' old ids, and the attributes that are called as other names are."""
    found = [] if graph.aliases is None else [graph.aliases]
    for column in graph.node_attributes:
        if _ALIAS_COLUMN.fullmatch(column.name) and column.dtype in (pl.String, pl.List(pl.String)):
            names = column.str.split(";") if column.dtype == pl.String else column
            table = pl.DataFrame({"alias": names, "node": np.arange(len(names), dtype=np.int32)})
            found.append(table.explode("alias").drop_nulls())
    return found


def search(graph: Graph, text: str, types: Sequence[int], limit: int) -> list[int]:
    """The nodes of these types, or of any, that hold the text, in the order that `find_nodes` promises."""
    rows, pages = directory(graph)
    of_type = pl.col("type").is_in(types) if types else pl.lit(True)
    wanted = folded(text)
    if not wanted:
        nodes = rows.head(graph.node_count).lazy().filter(of_type).select("node")
        return nodes.head(limit).collect()["node"].to_list()
    # An id typed in full leads, even where others differ from it only in case.
    exact = graph.find_id(text)
    found = dict.fromkeys(
        [exact] if exact is not None and (not types or graph.node_type[exact] in types) else []
    )
    for on_page, on_row in _tests(pages, wanted):
        for batch in _batches(rows, on_page):
            found |= dict.fromkeys(
                batch.filter(of_type & on_row)["node"].unique(maintain_order=True).head(limit)
            )
            if len(found) >= limit:
                return list(found)[:limit]
    return list(found)


def search_attributes(graph: Graph, text: str, types: Sequence[int], limit: int) -> list[int]:
    """The nodes with a text attribute that holds the text: whole values first, then by number of edges."""
    values, wanted = _attribute_values(graph), folded(text)
    found = values.filter(pl.col("value").str.contains(wanted, literal=True)).explode("node")
    nodes = found["node"].to_numpy()
    ranked = nodes[np.lexsort((nodes, -degrees(graph)[nodes], (found["value"] != wanted).to_numpy()))]
    of_type = ranked[np.isin(graph.node_type[ranked], types)] if types else ranked
    return pl.Series(of_type).unique(maintain_order=True).head(limit).to_list()


@per_graph
def _attribute_values(graph: Graph) -> pl.DataFrame:
    """Each distinct `value` of a text attribute, folded, with the list of each `node` that has it."""
    found = [pl.DataFrame(schema={"value": pl.String, "node": pl.List(pl.UInt32)})]
    for column in graph.node_attributes.select(pl.col(pl.String)):
        table = pl.DataFrame({"value": column}).with_row_index("node").drop_nulls()
        # Folding a long description would cost far more than finding a word in it is worth.
        values = table.filter(pl.col("value").str.len_bytes() <= _LONGEST_TEXT).group_by("value").agg("node")
        found.append(values.with_columns(fold(values["value"])))
    return pl.concat(found)


def _tests(pages: pl.Series, wanted: str) -> Iterator[tuple[pl.Series, pl.Expr]]:
    """From the closest fit to the loosest: the pages that may hold one, and what tells it on a row."""

    def holding(part: str) -> tuple[pl.Series, pl.Expr]:
        return pages.str.contains(part, literal=True), pl.any_horizontal(
            TEXTS.str.contains(part, literal=True)
        )

    anywhere = holding(wanted)
    if anywhere[0].any():
        word_start = r"\W" + pl.escape_regex(wanted[:_LONGEST_TEXT])
        yield pages.str.contains(f"\n{wanted}\n", literal=True), pl.any_horizontal(TEXTS.eq(wanted))
        yield (
            pages.str.contains(f"\n{wanted}", literal=True),
            pl.any_horizontal(TEXTS.str.starts_with(wanted)),
        )
        yield pages.str.contains(word_start), pl.any_horizontal(TEXTS.str.contains(word_start)) & anywhere[1]
        yield anywhere
    words = sorted(dict.fromkeys(wanted.split()), key=len, reverse=True)[:_MOST_WORDS]
    if words != [wanted]:
        on_page, on_row = zip(*map(holding, words), strict=True)
        yield reduce(and_, on_page), reduce(and_, on_row)


def _batches(rows: pl.DataFrame, chosen: pl.Series) -> Iterator[pl.DataFrame]:
    """The rows of the chosen pages, in ever larger batches, since the first few mostly fill the list."""
    waiting, count = chosen.arg_true().to_numpy(), 16
    while len(waiting):
        numbers = (waiting[:count, None] * np.int64(ROWS_PER_PAGE) + np.arange(ROWS_PER_PAGE)).ravel()
        numbers = numbers[numbers < rows.height]
        spanned = rows[int(numbers[0]) : int(numbers[-1]) + 1]
        yield spanned if spanned.height < 2 * len(numbers) else rows[numbers]
        waiting, count = waiting[count:], 4 * count
