"""A table with one node a row."""

import polars as pl

from graphlode.errors import DataError
from graphlode.readers.options import ReadOptions
from graphlode.readers.sheet import Sheet
from graphlode.readers.tables import headers
from graphlode.readers.tables.columns import (
    chosen_column,
    content_columns,
    find_column,
    numeric_share,
    sample,
    synonyms,
)
from graphlode.readers.tables.conversions import as_text
from graphlode.readers.tables.leaving_out import stands_for_no_one
from graphlode.readers.tables.part import Part
from graphlode.readers.tables.values import read_attributes

_MOST_TYPES = 1000


def node_part(sheet: Sheet, options: ReadOptions, ends: pl.Series) -> Part:
    """`ends` are some of the ids that the edges name."""
    id_column = chosen_column(sheet, options, "node_id") or _id_by_use(sheet, ends) or _guess_id(sheet)
    sheet.frame = sheet.frame.with_columns(as_text(sheet.frame[id_column]))
    sheet.leave_out("nodes_without_an_id", sheet.frame[id_column].is_null(), "for lack of an id")
    if options.missing:
        sheet.leave_out(
            "placeholder_rows", stands_for_no_one(sheet.frame[id_column], options), "by --missing"
        )
    free = [column for column in content_columns(sheet) if column != id_column]
    free = [column for column in free if sheet.frame[column].null_count() < sheet.frame.height]

    if len(twins := headers.named(free, ("name", "label"))) == 2 and options.node_name is None:
        name_cells, label_cells = (as_text(sheet.frame[column]) for column in twins)
        if name_cells.equals(label_cells) and sheet.frame[twins[0]].count():  # Written twice, for Gephi.
            free.remove(twins[1])

    type_column = chosen_column(sheet, options, "node_type")
    joined = _joined_names(sheet, options)
    name_column = None if joined else chosen_column(sheet, options, "node_name")
    if options.node_type is None and options.type_name is None and type_column is None:
        type_column = sheet.fixed.get("label") or _guess_type(sheet, [c for c in free if c != name_column])
    names = [name_column] if name_column else []
    if options.node_name is None and not names:
        names = _guess_names(sheet, [column for column in free if column != type_column], id_column)
    sheet.guessed |= {
        "node_id": id_column,
        "node_type": type_column,
        "node_name": names[0] if names else "+".join(joined) or None,
    }

    nodes = pl.DataFrame({"id": sheet.frame[id_column]})
    several = None
    if type_column:
        sheet.note(f"node types come from {type_column!r}.")
        types, several = _types(sheet, type_column)
        nodes = nodes.with_columns(type=types)
    if space := options.type_name or sheet.id_spaces.get(id_column):
        nodes = nodes.with_columns(space=pl.lit(space))
    if options.type_name:
        nodes = nodes.with_columns(type=pl.lit(options.type_name))
    if names:
        nodes = nodes.with_columns(name=pl.coalesce(as_text(sheet.frame[column]) for column in names))
    if joined:
        whole = pl.concat_str(
            [as_text(sheet.frame[column]) for column in joined], separator=" ", ignore_nulls=True
        )
        nodes = nodes.with_columns(name=whole.replace("", None))
    name = next(iter(headers.named(names[:1], ("name", "label"))), None)
    spent = {type_column, name}
    attributes = read_attributes(sheet, [column for column in free if column not in spent], options)
    if several is not None:
        attributes.values["labels"] = several
        nodes = nodes.with_columns(labels=several.list.slice(0 if options.type_name else 1))

    return Part(
        sheet,
        nodes=nodes,
        node_attributes=attributes,
        node_synonyms=synonyms(sheet, id=id_column, type=type_column, name=name),
    )


def _joined_names(sheet: Sheet, options: ReadOptions) -> list[str]:
    wanted = options.node_name or ""
    if "+" not in wanted or wanted in sheet.frame.columns:
        return []
    return [find_column(sheet, column.strip(), "node_name") for column in wanted.split("+")]


def _id_by_use(sheet: Sheet, ends: pl.Series) -> str | None:
    """Edges may name their nodes by name or code, though the node table has an id as well."""

    def use(column: str) -> int:
        return int(ends.is_in(as_text(sheet.frame[column]).implode()).sum())

    columns = sheet.frame.columns[:50]
    likely = headers.named(columns, headers.NODE_IDS)[:1] or content_columns(sheet)[:1]
    if ends.is_empty() or 2 * use(likely[0]) > len(ends):
        return likely[0] if len(ends) else None
    # A column of counts or ranks meets numbered nodes by chance, so it must do far better, and not repeat.
    keys = [c for c in columns if as_text(sheet.frame[c]).n_unique() >= 0.9 * sheet.frame.height]
    best = max(keys, key=use, default=None)
    if (
        best is None
        or use(best) <= 2 * use(likely[0])
        or (numeric_share(sheet, best) and 2 * use(best) <= len(ends))
    ):
        return None
    sheet.note(f"node ids come from {best!r}, since the edges use those; --node-id names another column.")
    return best


def _guess_id(sheet: Sheet) -> str:
    columns = content_columns(sheet)
    if not sheet.named:
        return columns[0]
    if headers.named(columns[:1], ["vertex"]):  # NodeXL has an ID column too, for its own use.
        return columns[0]
    found = headers.named(columns, headers.NODE_IDS[:-3])
    found = found or [column for column in columns[:1] if headers.words(column)[-1:] == ["id"]]
    found = found or headers.named(columns, headers.NODE_IDS[-3:])
    if not found and headers.named(columns[:1], headers.NODE_TYPES + ("source", "from")):
        listed = ", ".join(map(repr, columns[:30]))
        raise DataError(f"{sheet.name} has no id column among {listed}. Name it with --node-id.")
    if not found:
        sheet.note(f"node ids come from {columns[0]!r}; --node-id names another column.")
    return found[0] if found else columns[0]


def _is_category(sheet: Sheet, column: str) -> bool:
    cells = sample(sheet, column)
    return len(set(cells)) <= min(_MOST_TYPES, 0.7 * len(cells))


def _guess_type(sheet: Sheet, free: list[str]) -> str | None:
    if not sheet.named:
        typed = [
            column for column in free[:2] if _is_category(sheet, column) and not numeric_share(sheet, column)
        ]
        return typed[0] if typed else None
    if found := headers.named(free, headers.NODE_TYPES):
        return found[0]
    # A label is a caption, as in Gephi, unless it repeats beside a name or repeats a lot.
    loose = ("label",) if headers.named(free, ("name", "title")) else ()
    found = [
        column
        for column in headers.named(free, loose + headers.LOOSE_NODE_TYPES)
        if _is_category(sheet, column)
    ]
    for column in headers.named(free, ["label"]):
        cells = sample(sheet, column)
        if 3 * len(set(cells)) <= len(cells) and _is_category(sheet, column):
            found.append(column)
    return found[0] if found else None


def _guess_names(sheet: Sheet, free: list[str], id_column: str) -> list[str]:
    """A node's name is the first of these columns that is filled."""
    if not sheet.named:
        return [c for c in free[:2] if not _is_category(sheet, c) and not numeric_share(sheet, c)][:1]
    if found := headers.named(free, headers.NODE_NAMES):
        return found
    if headers.key(id_column).endswith("name"):
        return []
    loose = [column for column in free if headers.words(column)[-1:] in (["name"], ["title"])]
    loose += headers.named(free, ("code", "symbol"))
    samples = {column: sample(sheet, column) for column in loose}
    return [column for column, cells in samples.items() if len(set(cells)) > 0.7 * len(cells)][:1]


def _types(sheet: Sheet, column: str) -> tuple[pl.Series, pl.Series | None]:
    """Each node's type and, if a graph database gave some node several labels, all of them."""
    cells = sheet.frame[column]
    if cells.dtype != pl.List(pl.String):
        text = as_text(cells)
        if column not in sheet.fixed.values() and headers.key(column) != "labels":
            return text.str.strip_chars(), None
        cells = (
            text.str.extract_all(r"""[^;:\[\]",]+""")
            if text.str.contains(r"^[:\[]").any()
            else text.str.extract_all(r"[^;|]+")
        )
    cells = cells.list.eval(pl.element().str.strip_chars())
    several = (cells.list.len() > 1).fill_null(False)
    rule = "with several labels given the first as type; a pattern finds them by any"
    sheet.count("nodes_with_several_labels", several, rule)
    return cells.list.first(), cells if several.any() else None
