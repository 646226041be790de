"""Deciding whether a table holds edges, nodes or a matrix."""

import polars as pl

from graphlode.readers.options import ReadOptions
from graphlode.readers.sheet import Sheet
from graphlode.readers.tables import headers
from graphlode.readers.tables.columns import content_columns, is_row_number, numeric_share
from graphlode.readers.tables.conversions import as_text
from graphlode.readers.tables.ends import best_reading, plainly_named_ends
from graphlode.readers.tables.layout import heads_matrix, shared_names
from graphlode.readers.tables.sides import has_pair


def guess_role(sheet: Sheet, options: ReadOptions, *, beside_edges: bool) -> str:
    """`beside_edges`: another table may be the edges, so this one may well be their nodes."""
    columns = sheet.frame.columns
    if sheet.role or options.role:
        return sheet.role or options.role or ""
    told_ends = options.source or options.target or options.entities
    if has_plain_ends(sheet, options) or (told_ends and not beside_edges):
        return "edges"
    if "node_id" in sheet.fixed or (options.node_id and headers.find(columns, options.node_id)):
        return "nodes"
    hinted = {"nodes", "node", "vertices", "nodelist"} & set(headers.words(sheet.name.rpartition("/")[2]))
    if beside_edges and (hinted or len(columns) == 1):
        return "nodes"
    if _is_matrix(sheet):
        return "matrix"
    if sheet.named and not has_paired_ends(sheet):
        columns = content_columns(sheet)
        id_columns = [column for column in columns if headers.words(column)[-1:] == ["id"]]
        plain_id = headers.named(columns, headers.NODE_IDS[:3]) or headers.named(
            columns[:1], headers.NODE_IDS
        )
        has_names = bool(headers.named(columns, headers.NODE_NAMES))
        if len(id_columns) > 2 and not has_names:  # As in `id, customer_id, merchant_id`.
            return "edges"
        described = beside_edges or has_names or headers.named(columns, headers.NODE_TYPES)
        if plain_id and described and 2 * as_text(sheet.frame[plain_id[0]]).n_unique() > sheet.frame.height:
            return "nodes"
        keyed = id_columns == columns[:1] or (has_names and beside_edges and id_columns[:1] == columns[:1])
        addressed = has_names and any({"address", "1"} <= set(headers.words(column)) for column in columns)
        if keyed and (beside_edges or addressed) and as_text(sheet.frame[columns[0]]).is_unique().all():
            return "nodes"
    return "edges"


def has_plain_ends(sheet: Sheet, options: ReadOptions) -> bool:
    columns = sheet.frame.columns
    asked = [options.source, options.target, *(entity.partition("=")[0] for entity in options.entities or ())]
    found = [name for name in asked if name and headers.find(columns, name)]
    return bool(len(found) > 1 or "source" in sheet.fixed or plainly_named_ends(sheet, columns))


def has_paired_ends(sheet: Sheet) -> bool:
    """Whether two columns of entities have names that differ as ends do."""
    best = best_reading(sheet)
    return best is not None and best.named and best.score > 0


def surely_links(sheet: Sheet) -> bool:
    """Beside an id and a name, a pair such as parent_1 and parent_2 may only describe a node."""
    columns = sheet.frame.columns
    return has_paired_ends(sheet) and not (
        headers.named(columns, ["id"]) and headers.named(columns, headers.NODE_NAMES[:2])
    )


def describes_nodes(sheet: Sheet, ends: pl.Series) -> bool:
    """Whether a table lists the nodes that edges name, once each, without linking them to others."""
    if surely_links(sheet):
        return False
    columns = [as_text(sheet.frame[column]).drop_nulls() for column in content_columns(sheet)[:50]]
    listing = [
        column
        for column in columns
        if column.is_unique().all() and 2 * ends.is_in(column.implode()).sum() > len(ends)
    ]
    naming = [
        column
        for column in columns[:3]
        if 2 * column.is_in(ends.implode()).sum() > len(column)
        and not headers.named([column.name], headers.WEIGHTS)
    ]
    described = headers.named(sheet.frame.columns, headers.NODE_TYPES + headers.NODE_NAMES)
    keys = [column for column in sheet.frame.columns if headers.words(column)[-1:] == ["id"]]
    return bool(listing) and (bool(described) or (len(naming) < 2 and len(keys) < 2))


def _is_matrix(sheet: Sheet) -> bool:
    frame = sheet.frame
    if frame.width < 3 or not frame.height:
        return False
    if frame.height == frame.width and _is_bare_matrix(sheet):
        return True
    if not sheet.named:
        return False
    names = as_text(frame[: 2 * frame.width, 0]).drop_nulls()
    if shared_names(names, frame.columns):
        rows = pl.DataFrame([as_text(column) for column in frame.head(frame.width + 2)]).fill_null("").rows()
        corner = "" if frame.columns[0] == "column 1" else frame.columns[0]
        if heads_matrix([corner, *frame.columns[1:]], rows):
            return True
    # A table of numbers with named rows crosses two kinds of things, if its corner is empty or it only ticks.
    crossed = frame.columns[1:20]
    if is_row_number(sheet) or not as_text(frame[:, 0]).is_unique().all():
        return False
    if not all(numeric_share(sheet, column) == 1 or frame[column].is_null().all() for column in crossed):
        return False
    ticks = all(set(as_text(frame[column])) <= {"0", "1", None} for column in crossed)
    return frame.columns[0] == "column 1" or (ticks and not headers.named(crossed, headers.WEIGHTS))


def _is_bare_matrix(sheet: Sheet) -> bool:
    """A square of numbers without row names. A small one could be a few edges, so it must show more."""
    frame = sheet.frame
    worded = sheet.named and (any(map(headers.is_column_word, frame.columns)) or has_pair(frame.columns))
    if sheet.directed is not None or worded:
        return False
    if not all(numeric_share(sheet, column) == 1 for column in frame.columns[:20]):
        return False
    cells = [
        as_text(column[:20]).cast(pl.Float64, strict=False).to_list() for column in frame.get_columns()[:20]
    ]
    empty_diagonal = not any(column[at] for at, column in enumerate(cells))
    symmetric = cells == [list(row) for row in zip(*cells, strict=True)]
    return frame.width > 5 or empty_diagonal or symmetric or {c for column in cells for c in column} <= {0, 1}
