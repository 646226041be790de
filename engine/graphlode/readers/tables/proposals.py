"""Better readings that only the user can confirm. A preview proposes them, and a load never assumes them."""

from collections.abc import Sequence

import polars as pl

from graphlode.dicts import Keywords
from graphlode.readers.options import ReadOptions
from graphlode.readers.sheet import Sheet
from graphlode.readers.tables import headers
from graphlode.readers.tables.columns import content_columns
from graphlode.readers.tables.edge_table import is_mirrored
from graphlode.readers.tables.kinds_of_ends import propose_types
from graphlode.readers.tables.part import Part
from graphlode.readers.tables.profiles import Profile
from graphlode.readers.tables.wide import suggest_entities, type_title

_RATINGS = headers.vocabulary("score rating stars amount")


def propose(part: Part, options: ReadOptions, node_tables: Sequence[Part]) -> None:
    sheet, edges = part.sheet, part.edges
    if edges is None and sheet.named and options.node_name is None and sheet.export is None:
        _propose_names(part)
    if edges is None or sheet.role != "edges" or edges.is_empty() or "source" in sheet.fixed:
        return
    if options.entities:
        return
    propose_types(part, node_tables)
    plain = "directed" not in edges and part.time_column is None and options.undirected is None
    if plain and (edges["source"] != edges["target"]).any() and is_mirrored(edges, with_weights=True):
        sheet.offer(
            "every row is also listed the other way round, so the rows may have no direction.",
            {"Read them without direction": {"undirected": True}},
            warn=False,
            proposed=True,
        )


def _propose_names(part: Part) -> None:
    """A card that reads `Amy Hall` or `14 Mill Lane` says more than one that reads `Amy` or `1325`."""
    sheet, current = part.sheet, part.sheet.guessed.get("node_name")
    texts = [name for name, column in part.node_attributes.values.items() if column.dtype == pl.String]
    first = headers.named(sheet.frame.columns, ("firstname", "givenname", "forename", "name"))
    last = headers.named(texts, ("lastname", "surname", "familyname"))
    if first and last and current in (None, first[0], last[0]):
        column = f"{first[0]}+{last[0]}"
    elif current is None and Profile(sheet, sheet.guessed["node_id"]).numeric:
        # Hashes and sentences make no names.
        profiles = [Profile(sheet, name) for name in texts[:50]]
        short = [
            each
            for each in profiles
            if each.cells.count() >= 0.9 * len(each.cells)
            and (each.cells.str.len_chars() <= 40).sum() >= 0.9 * each.cells.count()
        ]
        if not short:
            return
        most = max(len(each.values) for each in short)
        telling = [each for each in short if len(each.values) >= 0.9 * most]
        column = max(
            telling, key=lambda each: ("address" in each.words, each.entity or "type" in each.words)
        ).name
    else:
        return
    message = f"its nodes could be named by {column!r}."
    sheet.offer(message, {f"Name them by {column}": {"node_name": column}}, warn=False, proposed=True)


def propose_entities(sheet: Sheet) -> None:
    """For a table with no two ends: link the entities of each row."""
    entities = sheet.guessed["entities"] = suggest_entities(sheet)
    if len(entities) < 2:
        return
    options: Keywords = {
        "role": "edges",
        "entities": [f"{column}={type_title(column)}" for column in entities],
    }
    rated = [
        column
        for column in content_columns(sheet)
        if _RATINGS & set(headers.words(column)[-1:]) and Profile(sheet, column).numeric
    ]
    if len(rated) == 1:
        options["weight"] = rated[0]
    # A film that is listed twice must not count twice, though a user who logs on twice does.
    first = sheet.frame[entities[0]].drop_nulls()
    if first.dtype == pl.String and 0.9 * len(first) <= first.n_unique() < len(first):
        options["merge"] = "max"
    sheet.offer(
        "it has no two ends, but several of its columns hold entities.",
        {"Link the entities of each row": options},
        warn=False,
        proposed=True,
    )
