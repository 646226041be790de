"""Deciding what a table holds and what each of its columns means."""

from dataclasses import dataclass, field

import polars as pl

from graphlode.errors import DataError, suggest
from graphlode.readers import headers
from graphlode.readers.attributes import as_text
from graphlode.readers.layout import heads_matrix
from graphlode.readers.numerals import MISSING, looks_numeric
from graphlode.readers.options import NONE, ReadOptions, flag
from graphlode.readers.sheet import SAMPLE_ROWS, Sheet

DIRECTIONS = {"directed": True, "undirected": False, "mutual": False, "true": True, "false": False}


@dataclass
class EdgeColumns:
    source: str
    target: str
    weight: str | None = None
    label: str | None = None
    directed: str | None = None
    end_types: dict[str, str] = field(default_factory=dict)
    """By end column, the column that holds its types."""

    def used(self) -> set[str | None]:
        return {self.source, self.target, self.weight, self.label, self.directed, *self.end_types.values()}


def find_column(sheet: Sheet, wanted: str, option: str) -> str:
    columns = sheet.frame.columns
    if wanted in columns:
        return wanted
    for spelling in (wanted, wanted.rpartition(":")[0]):
        if headers.key(spelling) and (found := headers.named(columns, [headers.key(spelling)])):
            return found[0]
    if wanted.isdecimal() and len(wanted) < 9 and 1 <= int(wanted) <= len(columns):
        return columns[int(wanted) - 1]
    offer = suggest(wanted, columns)
    if not sheet.named:
        offer = f"It was read without a header: give a number from 1 to {len(columns)}, or say --header yes."
    raise DataError(f"{sheet.name} has no column {wanted!r} for {flag(option)}. {offer}")


def chosen_column(sheet: Sheet, options: ReadOptions, option: str) -> str | None:
    """The column that the user named, or else the one that the format lays down."""
    wanted = getattr(options, option)
    if wanted is None or (option in sheet.fixed and sheet.fixed[option].startswith("(")):
        return sheet.fixed.get(option)
    return None if declined(sheet, wanted) else find_column(sheet, wanted, option)


def declined(sheet: Sheet, wanted: str | None) -> bool:
    return wanted is not None and wanted.lower() == NONE and wanted not in sheet.frame.columns


def sample(sheet: Sheet, column: str) -> list[str]:
    """Some of a column's filled cells, from all over it."""
    cells = sheet.frame[column].drop_nulls()
    return as_text(cells.gather_every(len(cells) // SAMPLE_ROWS + 1)).drop_nulls().to_list()


def numeric_share(sheet: Sheet, column: str) -> float:
    cells = [cell for cell in sample(sheet, column) if cell not in MISSING]
    return sum(map(looks_numeric, cells)) / len(cells) if cells else 0.0


def guess_role(sheet: Sheet, options: ReadOptions, *, beside_edges: bool) -> str:
    """`beside_edges`: another table is plainly the edges, so this one may well be their nodes."""
    columns = sheet.frame.columns
    if sheet.role or options.role:
        return sheet.role or options.role or ""
    if has_plain_ends(sheet, options):
        return "edges"
    if sheet.named and _is_matrix(sheet):
        return "matrix"
    if "node_id" in sheet.fixed or (
        options.node_id and headers.named(columns, [headers.key(options.node_id)])
    ):
        return "nodes"
    if sheet.named and not headers.paired_ends(columns):
        id_columns = [column for column in columns if headers.words(column)[-1:] == ["id"]]
        plain_id = headers.named(columns, headers.NODE_IDS[:3]) or headers.named(
            columns[:1], headers.NODE_IDS
        )
        if plain_id and (beside_edges or headers.named(columns, headers.NODE_TYPES + headers.NODE_NAMES)):
            return "nodes"
        if beside_edges and id_columns == columns[:1] and sheet.frame[:, 0].is_unique().all():
            return "nodes"
    hinted = {"nodes", "node", "vertices", "nodelist"} & set(headers.words(sheet.name.rpartition("/")[2]))
    return "nodes" if beside_edges and hinted or len(columns) == 1 and beside_edges else "edges"


def has_plain_ends(sheet: Sheet, options: ReadOptions) -> bool:
    columns = sheet.frame.columns
    asked = [options.source, options.target, *(entity.partition("=")[0] for entity in options.entities or ())]
    named = any(name and headers.named(columns, [headers.key(name)]) for name in asked)
    return bool(named or "source" in sheet.fixed or headers.named_ends(columns))


def _is_matrix(sheet: Sheet) -> bool:
    frame = sheet.frame
    if frame.width < 3 or not frame.height:
        return False
    start = frame.head(frame.width + 1)
    if frame.height < frame.width and set(as_text(frame[:, 0])) <= set(frame.columns):
        rows = pl.DataFrame([as_text(column) for column in start]).fill_null("").rows()
        if heads_matrix(frame.columns, rows):
            return True
    # A table of numbers with an empty corner and named rows crosses two kinds of things.
    cornered = frame.columns[0] == "column 1" and not _is_row_number(sheet) and frame[:, 0].is_unique().all()
    return bool(cornered and all(numeric_share(sheet, column) == 1 for column in frame.columns[1:6]))


def _is_row_number(sheet: Sheet) -> bool:
    """Whether the first column is the unnamed index that pandas and R write."""
    unnamed = sheet.frame.columns[0] in ("column 1", "Unnamed: 0", "index", "#")
    return sheet.named and unnamed and all(cell.isdigit() for cell in sample(sheet, sheet.frame.columns[0]))


def content_columns(sheet: Sheet) -> list[str]:
    return sheet.frame.columns[1:] if sheet.frame.width > 1 and _is_row_number(sheet) else sheet.frame.columns


def edge_columns(sheet: Sheet, options: ReadOptions) -> EdgeColumns:
    source, target = (chosen_column(sheet, options, end) for end in ("source", "target"))
    plan = EdgeColumns(
        "", "", chosen_column(sheet, options, "weight"), chosen_column(sheet, options, "label")
    )
    free = [column for column in content_columns(sheet) if column not in (source, target, *plan.used())]
    if not (source and target):
        source, target = _guess_ends(sheet, free, source, target)
    if source == target:
        raise DataError(f"{sheet.name}: --source and --target both name the column {source!r}.")
    plan.source, plan.target = source, target
    for end, stems in (
        (source, ("source", "src", "from", "head")),
        (target, ("target", "dst", "to", "tail")),
    ):
        own = headers.key(end).removesuffix("id").removesuffix("name")
        names = [stem + word for stem in (own, *stems) for word in ("type", "nodetype", "kind")]
        if found := headers.named([column for column in free if column not in plan.used()], names):
            plan.end_types[end] = found[0]
    plan.directed = sheet.fixed.get("directed") or _direction_column(sheet, free, plan)
    if options.weight is None and plan.weight is None:
        plan.weight = _guess_weight(sheet, [column for column in free if column not in plan.used()])
    if options.label is None and plan.label is None:
        plan.label = _guess_label(sheet, [column for column in free if column not in plan.used()])
    return plan


def _guess_ends(sheet: Sheet, free: list[str], source: str | None, target: str | None) -> tuple[str, str]:
    given = source or target
    candidates = [column for column in sheet.frame.columns if column in free or column == given]
    pair = (headers.named_ends(candidates) or headers.paired_ends(candidates)) if sheet.named else None
    if pair and given in pair:
        other = pair[1] if given == pair[0] else pair[0]
        return (given, other) if source else (other, given)
    if pair:
        return source or pair[0], target or pair[1]
    known = (
        headers.named(free, headers.WEIGHTS + headers.LABELS + headers.NODE_IDS[:1]) if sheet.named else []
    )
    rest = [column for column in free if column not in known and not headers.is_time(column)]
    if given and rest:
        return source or rest[0], target or rest[0]
    lone_end = headers.named(rest, ("source", "target")) if sheet.named else []
    if len(rest) < 2 or lone_end or (sheet.named and len(rest) > 4 and not _overlap(sheet, *rest[:2])):
        raise _no_ends(sheet, lone_end)
    if len(rest) > 2 and _is_triple(sheet, *rest[:3]):
        sheet.fixed["middle"] = rest[1]
        rest = [rest[0], rest[2]]
    sheet.note(f"edges run from {rest[0]!r} to {rest[1]!r}; --source and --target name other columns.")
    return rest[0], rest[1]


def _no_ends(sheet: Sheet, lone_end: list[str]) -> DataError:
    columns = sheet.frame.columns
    listed = ", ".join(map(repr, columns[:30])) + (" and others" if len(columns) > 30 else "")
    if len(columns) == 1:
        return DataError(
            f"{sheet.name} has one column, {listed}, and edges need a source and a target. "
            "Name what separates its fields with --delimiter, or give it as --nodes."
        )
    missing = "source and target columns"
    if lone_end:
        missing = "target column" if headers.key(lone_end[0]) == "source" else "source column"
    return DataError(
        f"{sheet.name} has no {missing} among {listed}. Name them with --source and --target or, "
        "for a log or wide table, list the columns that hold entities with --entities."
    )


def _overlap(sheet: Sheet, first: str, second: str) -> int:
    start = sheet.frame.head(10 * SAMPLE_ROWS)
    return len((set(as_text(start[first])) & set(as_text(start[second]))) - {None})


def _is_triple(sheet: Sheet, first: str, middle: str, last: str) -> bool:
    """Whether the rows read head, relation, tail rather than source, target, something else."""
    if numeric_share(sheet, middle) > 0.5 or (sheet.named and not _overlap(sheet, first, last)):
        return False
    distinct = {column: len(set(sample(sheet, column))) for column in (middle, last)}
    if numeric_share(sheet, last) >= 0.5:
        ids = all(cell.isdigit() for column in (first, last) for cell in sample(sheet, column))
        return ids and distinct[middle] < distinct[last] and _overlap(sheet, first, last) > 0
    across, beside = _overlap(sheet, first, last), _overlap(sheet, first, middle)
    if across == beside and distinct[middle] == distinct[last]:
        sheet.warn(
            "the columns are read as head, relation, tail. If they are not, name --source and --target."
        )
    return (across, distinct[last]) >= (beside, distinct[middle])


def _direction_column(sheet: Sheet, free: list[str], plan: EdgeColumns) -> str | None:
    for column in headers.named(free, ("directed", "type", "direction", "edgetype")):
        cells = {cell.lower() for cell in sample(sheet, column)}
        if headers.key(column) == "directed" and cells and cells <= {*DIRECTIONS, "0", "1", "yes", "no"}:
            return column
        if cells and cells <= DIRECTIONS.keys() - {"true", "false"} and column not in plan.used():
            return column
    return None


def _guess_weight(sheet: Sheet, free: list[str]) -> str | None:
    for column in headers.named(free, headers.WEIGHTS):
        if headers.key(column) in headers.WEIGHTS[:3] or numeric_share(sheet, column) >= 0.5:
            return None if sheet.frame[column].is_null().all() else column
    numeric = [column for column in free[:100] if numeric_share(sheet, column) >= 0.5]
    numeric = [column for column in numeric if not _is_key_or_time(sheet, column)]
    if marked := [column for column in numeric if "weight" in headers.words(column)]:
        return marked[0]
    plain_table = "source" not in sheet.fixed
    if numeric and plain_table and (len(free) == 1 or (not sheet.named and numeric[0] in free[:2])):
        return numeric[0]
    if numeric:
        listed = ", ".join(map(repr, numeric[:8]))
        sheet.note(
            f"no column is named as a weight, so every row weighs 1; --weight can name one of {listed}."
        )
    return None


def _is_key_or_time(sheet: Sheet, column: str) -> bool:
    if sheet.named:
        parts = headers.words(column)
        keyed = parts[-1:] in (["id"], ["suid"], ["key"], ["index"]) or headers.key(column) in headers.LABELS
        return keyed or headers.is_time(column)
    if all(cell.isdigit() and len(cell) in (9, 10) and cell[0] in "1789" for cell in sample(sheet, column)):
        sheet.warn(f"{column!r} looks like Unix times, so it is not the weight unless --weight names it.")
        return True
    return False


def _guess_label(sheet: Sheet, free: list[str]) -> str | None:
    if sheet.fixed.get("middle") in free:
        return sheet.fixed["middle"]
    if not sheet.named:
        return next((column for column in free[:1] if _is_category(sheet, column)), None)
    for column in headers.named(free, headers.LABELS):
        cells = sample(sheet, column)
        # Some tools give each edge a caption of its own, which is no kind of relation.
        if cells and (len(set(cells)) <= 200 or 2 * len(set(cells)) < len(cells)):
            return column
    return None


def _is_category(sheet: Sheet, column: str) -> bool:
    cells = sample(sheet, column)
    return bool(cells) and len(set(cells)) <= 200 and not any(cell[:1].isdigit() for cell in cells)
