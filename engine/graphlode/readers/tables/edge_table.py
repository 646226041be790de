"""A table with one edge a row."""

import polars as pl

from graphlode.readers.options import ReadOptions
from graphlode.readers.sheet import Sheet, first_true, shown
from graphlode.readers.tables import headers
from graphlode.readers.tables.columns import content_columns, synonyms
from graphlode.readers.tables.conversions import as_text
from graphlode.readers.tables.edge_columns import DIRECTIONS, EdgeColumns, edge_columns
from graphlode.readers.tables.leaving_out import (
    keep_only,
    stands_for_no_one,
    warn_of_placeholders,
)
from graphlode.readers.tables.listing_cells import one_end_a_row, one_weight_a_row
from graphlode.readers.tables.part import Part
from graphlode.readers.tables.times import timed_attributes
from graphlode.readers.tables.typed_ids import ENDS
from graphlode.readers.tables.weight_values import weight_columns


def edge_part(sheet: Sheet, options: ReadOptions) -> Part:
    plan = edge_columns(sheet, options)
    keep_only(sheet, options)
    sheet.guessed |= {
        "source": plan.source,
        "target": plan.target,
        "weight": plan.weight or None,
        "label": plan.label or None,
    }
    one_end_a_row(sheet, (plan.source, plan.target), options)
    if plan.weight:
        one_weight_a_row(sheet, plan.weight)
    lone = _leave_out_half_edges(sheet, plan, options)

    frame = sheet.frame
    edges = pl.DataFrame({"source": frame[plan.source], "target": frame[plan.target]})
    if sheet.shares_lines:
        edges = edges.with_columns(line=sheet.positions)
    if plan.weight:
        edges = edges.hstack(weight_columns(sheet, plan.weight, options))
    if plan.label:
        sheet.note(f"edge labels come from {plan.label!r}.")
        edges = edges.with_columns(label=as_text(frame[plan.label]))
    for end, column in (("source", plan.source), ("target", plan.target)):
        if column in plan.end_names:
            sheet.note(f"the names of the nodes in {column!r} come from {plan.end_names[column]!r}.")
            edges = edges.with_columns(as_text(frame[plan.end_names[column]]).alias(f"{end}_name"))
        name = getattr(options, f"{end}_type")
        if name is None and column in plan.end_types:
            edges = edges.with_columns(as_text(frame[plan.end_types[column]]).alias(f"{end}_type"))
        elif name := name or sheet.id_spaces.get(column):
            edges = edges.with_columns(pl.repeat(name, pl.len(), dtype=pl.String).alias(f"{end}_type"))
    _warn_of_numbers_as_ids(sheet, edges)
    warn_of_placeholders(sheet, [edges["source"], edges["target"]], options)
    if sheet.may_span_lines:
        in_source, in_target = (edges[end].str.contains("\n", literal=True) for end in ENDS)
        broken = in_source | in_target
        sheet.count("ids_with_line_breaks", broken, "with a line break in an id, perhaps from a stray quote")
    directed, declared = _directions(sheet, plan, edges, options)
    if directed is not None:
        edges = edges.with_columns(directed=directed)
    others = plan.unused(content_columns(sheet))
    timed = timed_attributes(sheet, others, options)
    return Part(
        sheet,
        edges=edges,
        nodes=lone,
        edge_attributes=timed.attributes,
        direction_declared=declared,
        weight_column=plan.weight or None,
        time_column=timed.time,
        end_time_column=timed.end_time,
        edge_synonyms=synonyms(sheet, source=plan.source, target=plan.target, label=plan.label),
        given_target_type=options.target_type,
    )


def _leave_out_half_edges(sheet: Sheet, plan: EdgeColumns, options: ReadOptions) -> pl.DataFrame | None:
    """In an adjacency list a row with one name is a node without edges, so there all nodes are returned."""
    for end in (plan.source, plan.target) if options.missing else ():
        sheet.leave_out("placeholder_rows", stands_for_no_one(sheet.frame[end], options), "by --missing")
    source, target = sheet.frame[plan.source], sheet.frame[plan.target]
    if not (source.has_nulls() or target.has_nulls()):
        return None
    half = source.is_null() | target.is_null()
    if options.role == "adjacency":
        sheet.keep(~half)
        return pl.concat([source, target]).drop_nulls().unique(maintain_order=True).to_frame("id")
    if half.all() and "directed" not in sheet.fixed:
        raise sheet.error(0, f"no row has both {plan.source!r} and {plan.target!r}. Check --delimiter.")
    sheet.leave_out("rows_without_an_end", half, "for lack of a source or a target")
    return None


def _directions(
    sheet: Sheet, plan: EdgeColumns, edges: pl.DataFrame, options: ReadOptions
) -> tuple[pl.Series | None, bool]:
    """Each row's direction unless all keep theirs, and whether the file states that some have one."""
    stated = sheet.directed
    if stated is None and headers.named(sheet.frame.columns, ["combinedscore"]):
        stated = False  # STRING's associations have no direction.
    if sheet.undirected_if_mirrored and is_mirrored(edges):
        stated = False
    if options.undirected or (stated is False and not plan.directed):
        if not options.undirected:
            sheet.note("its edges have no direction.")
        return pl.repeat(False, edges.height, eager=True), False
    if not plan.directed:
        return None, bool(stated)
    cells = sheet.frame[plan.directed]
    if cells.dtype != pl.Boolean:
        text = as_text(cells)
        cells = text.str.to_lowercase().replace_strict(DIRECTIONS, default=None, return_dtype=pl.Boolean)
        if cells.null_count() > text.null_count():
            row = first_true(cells.is_null() & text.is_not_null())
            raise sheet.error(
                row, f"{shown(text[row])} in {plan.directed!r} is neither directed nor undirected."
            )
    return cells.fill_null(stated is not False), bool(cells.any())


def is_mirrored(edges: pl.DataFrame, *, with_weights: bool = False) -> bool:
    """Whether every row is also there the other way round."""
    weight = ["weight"] if with_weights and "weight" in edges else []
    reverse = edges.select(*weight, source="target", target="source")
    return all(
        rows.join(reverse, on=reverse.columns, how="anti").is_empty() for rows in (edges.head(100), edges)
    )


def _warn_of_numbers_as_ids(sheet: Sheet, edges: pl.DataFrame) -> None:
    """pandas writes 7 as 7.0 in a column with a gap, and Excel writes 45670945678 as 4.57E+10."""
    ids = pl.concat([edges[end].head(20_000) for end in ENDS])
    floats = ids.filter(ids.str.contains(r"^[0-9]+\.0$"))
    twins = floats.filter(floats.str.strip_suffix(".0").is_in(ids.implode()))
    if len(twins):
        sheet.warn(
            f"{shown(twins[0])} and {shown(twins[0][:-2])} are two nodes, since ids are kept as typed."
        )
    if len(rounded := ids.filter(ids.str.contains(r"^[1-9][.,][0-9]{1,5}E\+[12][0-9]$"))):
        sheet.warn(f"the id {shown(rounded[0])} looks rounded by a spreadsheet, which may have joined nodes.")
