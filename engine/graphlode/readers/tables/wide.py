"""A log or wide table: some columns hold entities, and the entities in a row are linked."""

from itertools import combinations

import polars as pl

from graphlode.errors import DataError
from graphlode.readers.options import ReadOptions
from graphlode.readers.sheet import Sheet
from graphlode.readers.tables import headers
from graphlode.readers.tables.columns import (
    chosen_column,
    content_columns,
    find_column,
    synonyms,
)
from graphlode.readers.tables.conversions import as_text
from graphlode.readers.tables.leaving_out import keep_only, warn_of_placeholders
from graphlode.readers.tables.listing_cells import as_lists
from graphlode.readers.tables.part import Part
from graphlode.readers.tables.profiles import Profile
from graphlode.readers.tables.times import timed_attributes
from graphlode.readers.tables.weight_values import weight_columns

_NOT_THE_TYPE = {"name", "id", "title", "src", "dst", "source", "target", "dest", "from", "to"}


def wide_part(sheet: Sheet, options: ReadOptions) -> Part:
    types = _entity_types(sheet, options)
    keep_only(sheet, options)
    first, *others = types
    weight = chosen_column(sheet, options, "weight")
    if options.weight is None:
        free = [column for column in sheet.frame.columns if column not in types]
        weight = next(iter(headers.named(free, headers.WEIGHTS[:3])), None)
    label = chosen_column(sheet, options, "label")
    sheet.guessed |= {"weight": weight, "label": label, "entity_types": types}

    parted = as_lists([sheet.frame[column] for column in types], options.split)
    cells = pl.DataFrame([_entities(column, options) for column in parted])
    pairs = list(combinations(types, 2)) if options.links == "all" else [(first, other) for other in others]
    links = pl.concat([_links(cells, pair, types, options) for pair in pairs])
    warn_of_placeholders(sheet, [column.explode() for column in cells], options)
    rows = links["row"]
    unlinked = ~pl.int_range(sheet.frame.height, dtype=pl.UInt32, eager=True).is_in(rows.implode())
    sheet.count("rows_without_a_link", unlinked, "gave no edge, for lack of two entities")
    if empty := sum(column.null_count() for column in cells):
        sheet.report.count(
            "empty_entities", empty, f"{sheet.name}: empty entity cells give no edge ({empty:,})."
        )
    edges = links.drop("row", *(["label"] if len(pairs) == 1 else []))
    edges = edges.with_columns(line=sheet.positions.gather(rows))
    if label:
        edges = edges.with_columns(label=as_text(sheet.frame[label]).gather(rows))
    if weight:
        edges = edges.hstack(weight_columns(sheet, weight, options)[rows])
    if options.undirected:
        edges = edges.with_columns(directed=False)

    rest = [column for column in content_columns(sheet) if column not in (*types, weight, label)]
    attributes, time, end_time = timed_attributes(sheet, rest, options)
    part = Part(sheet, edges, weight_column=weight, time_column=time, end_time_column=end_time)
    part.edge_synonyms = synonyms(sheet, label=label)
    ids = cells[first].list.first()
    # One row for each film describes the film. Many rows for each user describe events.
    if ids.drop_nulls().n_unique() >= 0.9 * ids.count() and (cells[first].list.len() <= 1).all():
        described = (ids.is_not_null() & ids.is_first_distinct()).arg_true()
        if attributes.values:
            sheet.note(f"the other columns describe the nodes in {first!r}, each by its first row.")
        part.nodes = ids.gather(described).to_frame("id").with_columns(space=pl.lit(types[first]))
        part.node_attributes = attributes.take(described)
        attributes = attributes.only({time, end_time})
    part.edge_attributes = attributes.take(rows)
    return part


def _entity_types(sheet: Sheet, options: ReadOptions) -> dict[str, str]:
    types = {}
    for entity in options.entities or ():
        column, _, name = (entity, "", "") if entity in sheet.frame.columns else entity.partition("=")
        column = find_column(sheet, column.strip(), "entities")
        types[column] = name.strip() or type_for(column)
    if len(types) < 2:
        raise DataError(f"{sheet.name}: --entities needs two or more different columns to link.")
    return types


def type_for(column: str) -> str:
    """actor_1_name and actor_2_name both hold an actor, and src_ip and dst_ip an ip."""
    parts = headers.words(column)
    kept = [part for part in parts if not part.isdigit() and part not in _NOT_THE_TYPE]
    if parts[:1] == ["column"] or kept == parts:
        return column
    return "_".join(kept) or ("Node" if headers.key(column) not in ("name", "id", "title") else column)


def type_title(column: str) -> str:
    """The type that is proposed for a column: `Invoice` for InvoiceNo."""
    words = headers.words(type_for(column))
    words = words[:-1] if len(words) > 1 and words[-1] in ("no", "nr", "number", "code", "key") else words
    return "".join(word.capitalize() for word in words) or "Node"


def _entities(column: pl.Series, options: ReadOptions) -> pl.Series:
    """Each cell as a list of ids."""
    if column.dtype == pl.String:
        listed = pl.when(column.is_not_null()).then(pl.concat_list(column))
        column = pl.select(listed.alias(column.name)).to_series()
    if options.missing:
        missing = pl.element().str.to_lowercase().is_in([text.lower() for text in options.missing])
        column = column.list.eval(pl.element().filter(~missing))
    return column


def _links(
    cells: pl.DataFrame, pair: tuple[str, str], types: dict[str, str], options: ReadOptions
) -> pl.DataFrame:
    source, target = pair
    ends = pl.DataFrame({"source": cells[source], "target": cells[target]}).with_row_index("row")
    return (
        ends.explode("source")
        .explode("target")
        .drop_nulls()
        .with_columns(
            label=pl.lit(f"{source}-{target}" if options.links == "all" else target),
            source_type=pl.lit(types[source]),
            target_type=pl.lit(types[target]),
        )
    )


def suggest_entities(sheet: Sheet) -> list[str]:
    """Columns that may hold entities, the one that names each row first."""
    profiles = [Profile(sheet, column) for column in content_columns(sheet)[:200]]
    fit = [profile for profile in profiles if _may_hold_entities(profile)]
    fit = [each for each in fit if not any(other.is_name_of(each) for other in fit)]
    likeliest = [each.name for each in sorted(fit, key=lambda each: -len(each.values))[:5]]
    return likeliest[:1] + sorted(likeliest[1:])


def _may_hold_entities(column: Profile) -> bool:
    """The key of a row may, as an order is an entity between its customer and its product."""
    start = column.cells.drop_nulls().head(20)
    wordy = any(cell.startswith("http") or len(cell) > 100 or "|" in cell for cell in start)
    is_fit = column.is_fit or column.row_key
    return is_fit and len(column.values) > 2 and not wordy and (column.entity or not column.numeric)
