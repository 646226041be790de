"""Deciding what each column of an edge table means."""

from dataclasses import dataclass, field

import polars as pl

from graphlode.errors import DataError
from graphlode.readers.options import ReadOptions
from graphlode.readers.sheet import SAMPLE_ROWS, Sheet
from graphlode.readers.tables import headers
from graphlode.readers.tables.columns import chosen_column, content_columns, numeric_share, sample
from graphlode.readers.tables.conversions import TRUTHS, as_text
from graphlode.readers.tables.ends import guess_ends
from graphlode.readers.tables.times import named_times
from graphlode.readers.tables.weights import guess_weight

_MOST_CAPTIONS = 1000
_DIRECTED = "directed orienté dirigé dirigida dirigido gerichtet direcionado orientato ориентированное 有向"
_UNDIRECTED = (
    "undirected,mutual,non orienté,non dirigé,no dirigida,no dirigido,ungerichtet,não direcionado,"
    "não dirigido,non orientato,неориентированное,无向,無向"
)
_DIRECTION_WORDS = dict.fromkeys(_DIRECTED.split(), True) | dict.fromkeys(_UNDIRECTED.split(","), False)
"""As Gephi writes them in its languages."""
DIRECTIONS = _DIRECTION_WORDS | TRUTHS | {"yes": True, "no": False}
"""What a cell may say about whether its row has a direction."""


@dataclass
class EdgeColumns:
    source: str
    target: str
    weight: str | None = None
    label: str | None = None
    directed: str | None = None
    end_types: dict[str, str] = field(default_factory=dict)
    """By end column, the column that holds its types."""
    end_names: dict[str, str] = field(default_factory=dict)
    """By end column, the column that holds its display names. It is an attribute too."""

    def used(self) -> set[str | None]:
        return {self.source, self.target, self.weight, self.label, self.directed, *self.end_types.values()}

    def unused(self, columns: list[str]) -> list[str]:
        used = self.used()
        return [column for column in columns if column not in used]


def edge_columns(sheet: Sheet, options: ReadOptions) -> EdgeColumns:
    source, target = (chosen_column(sheet, options, end) for end in ("source", "target"))
    plan = EdgeColumns(
        "", "", chosen_column(sheet, options, "weight"), chosen_column(sheet, options, "label")
    )
    taken = {source, target, *plan.used(), *named_times(sheet, options)}
    free = [column for column in content_columns(sheet) if column not in taken]
    if not (source and target):
        source, target = guess_ends(sheet, free, source, target)
    if source == target:
        raise DataError(f"{sheet.name}: --source and --target both name the column {source!r}.")
    plan.source, plan.target = source, target
    free = [column for column in free if column != sheet.fixed.get("time")]
    for end, stems in (
        (source, ("source", "src", "from", "head")),
        (target, ("target", "dst", "to", "tail", "destination")),
    ):
        own = headers.key(end).removesuffix("id").removesuffix("name")
        names = [stem + word for stem in (own, *stems) for word in ("type", "nodetype", "kind")]
        if found := headers.named(plan.unused(free), names):
            plan.end_types[end] = found[0]
        names = [stem + word for stem in (own, *stems) for word in ("name", "displayname", "label", "title")]
        names.append("".join("name" if word in ("id", "no", "code") else word for word in headers.words(end)))
        for column in headers.named(plan.unused(free), [*names, own]):
            if sheet.named and _names_each(sheet, column, end):
                plan.end_names.setdefault(end, column)
    plan.directed = sheet.fixed.get("directed") or _direction_column(sheet, free, plan)
    if options.weight is None and plan.weight is None:
        plan.weight = guess_weight(sheet, plan.unused(free))
    if options.label is None and plan.label is None:
        plan.label = _guess_label(sheet, plan.unused(free))
    return plan


def _names_each(sheet: Sheet, names: str, ids: str) -> bool:
    """A `source_label` that many ids share is a kind of thing, and no name."""
    pairs = pl.DataFrame(
        [as_text(sheet.frame[column].head(SAMPLE_ROWS)) for column in (ids, names)]
    ).drop_nulls()
    return 0 < 0.7 * pairs[ids].n_unique() <= pairs[names].n_unique() and numeric_share(sheet, names) < 0.5


def _direction_column(sheet: Sheet, free: list[str], plan: EdgeColumns) -> str | None:
    for column in headers.named(free, ("directed", "type", "direction", "edgetype", "tipo", "typ")):
        cells = {cell.lower() for cell in sample(sheet, column)}
        if headers.key(column) == "directed" and cells and cells <= DIRECTIONS.keys():
            return column
        if (
            2 * len(cells & _DIRECTION_WORDS.keys()) > len(cells)
            and cells != {"mutual"}
            and column not in plan.used()
        ):
            return column
    return None


def _guess_label(sheet: Sheet, free: list[str]) -> str | None:
    if sheet.fixed.get("middle") in free:
        return sheet.fixed["middle"]
    if tuple(map(headers.key, sheet.frame.columns)) in headers.TRIPLES:
        return next(iter(free), None)
    if not sheet.named:
        label = next((column for column in free[:1] if _holds_labels(sheet, column)), None)
        if label and set(sample(sheet, label)) & set(sample(sheet, sheet.frame.columns[0])):
            sheet.warn(
                f"{label!r} is read as labels. If each row lists a node's neighbours, say --role adjacency."
            )
        return label
    for column in headers.named(free, headers.LABELS):
        cells = sample(sheet, column)
        # Some tools give each edge a caption of its own, which is no kind of relation.
        if headers.key(column) in ("label", "edgelabel") and len(set(cells)) > max(
            _MOST_CAPTIONS, 0.9 * len(cells)
        ):
            sheet.note(f"{column!r} differs from row to row, so it is no label unless --label names it.")
        elif cells:
            return column
    return None


def _holds_labels(sheet: Sheet, column: str) -> bool:
    cells = sample(sheet, column)
    return bool(cells) and len(set(cells)) <= 200 and not any(cell[:1].isdigit() for cell in cells)
