"""One table of the import dialog: its first rows, how it will be read, and the controls that change that."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields
from typing import Any

import dash_mantine_components as dmc
from dash import html

from graphlode import ReadOptions
from graphlode_app.page.importing.changes import Change
from graphlode_app.page.importing.draft import TEXT_OPTIONS, Draft, DraftTable
from graphlode_app.page.importing.words import KINDS, TITLES, in_dialog_words
from graphlode_app.ui import widgets
from graphlode_app.ui.widgets import Children, action, attributes

Choices = Sequence[tuple[str, str]]

_ABOUT = {option.name: option.metadata for option in fields(ReadOptions)}
_FIELDS = {
    "edges": ("source", "target", "weight", "time", "source_type", "target_type", "label", "undirected"),
    "nodes": ("node_id", "node_name", "node_type", "type_name"),
    "wide": ("weight", "time", "links", "split"),
    "matrix": ("source_type", "target_type", "undirected"),
    "adjacency": ("source_type", "target_type", "undirected"),
    "graph": ("weight", "time", "label", "undirected", "node_name", "node_type"),
}
_RARER_FIELDS = {
    "edges": ("end_time", "split", "only", "missing", *TEXT_OPTIONS),
    "wide": ("end_time", "label", "undirected", "only", "missing", *TEXT_OPTIONS),
    "graph": ("end_time", "only", "missing", "format", "encoding", "date_order", "time_zone"),
}
_REQUIRED = ("source", "target", "node_id")
_FIXED_CHOICES: dict[str, Choices] = {
    "undirected": (("", "As the file says"), ("yes", "Undirected")),
    "links": (("", "First to the others"), ("all", "All pairs")),
    "header": (("", "Guess"), ("yes", "Yes"), ("no", "No")),
}
_ROWS, _COLUMNS, _LONGEST_CELL = 3, 30, 200


def select(change: Change, choices: Choices, value: str, **more: Any) -> html.Select:
    """The browser's own list, which sends `change` with the value that is chosen."""
    options = [html.Option(text, value=choice, selected=choice == value) for choice, text in choices]
    return html.Select(options, **attributes(data_change=json.dumps(change), **more))


def labelled(title: str, control: Children, about: str | None = None) -> html.Label:
    return html.Label([html.Span(title), control], className="data-field", title=about)


def message(kind: str, text: str) -> html.P:
    return html.P(text, className=f"data-message {kind}")


def _alike(names: Iterable[str]) -> list[tuple[str, str]]:
    return [(name, name) for name in names]


def _as_text(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "" if value is None else ",".join(value) if isinstance(value, list) else str(value)


def cards(draft: Draft) -> list[Children]:
    unread = f"Not read, since they hold no nodes or edges: {', '.join(draft.passed_over)}."
    shown = [_Card(draft, table, number).whole() for number, table in enumerate(draft.tables)]
    return [*shown, *([html.P(unread, className="muted")] if draft.passed_over else [])]


@dataclass
class _Card:
    draft: Draft
    table: DraftTable
    number: int

    def whole(self) -> html.Section:
        is_open = self.table.is_open and not self.table.left_out
        return html.Section(
            [self._header(), *(self._body() if is_open else ())],
            className="data-card left-out" if self.table.left_out else "data-card",
        )

    def _header(self) -> html.Header:
        table, entry = self.table, self.table.entry
        name = html.H3(entry["name"].rpartition("/")[2], title=entry["name"])
        opening, is_open = (
            action("review", change=Change(do="open", table=self.number)),
            table.is_open and not table.left_out,
        )
        opener = widgets.link(name, opening, disabled=table.left_out, aria_expanded=is_open)
        state = "cannot be read" if entry["error"] else table.kind.replace("wide", "entities")
        if table.left_out:
            state = "not part of the network" if entry["stray"] else "left out"
        toggle = action("review", change=Change(do="toggle", table=self.number))
        return html.Header(
            [
                opener,
                html.Span(state, className="muted"),
                widgets.button("Put back" if table.left_out else "Leave out", toggle, kind="quiet"),
            ]
        )

    def _body(self) -> list[Children]:
        entry, kind = self.table.entry, self.table.kind
        rarer = [self._field(name) for name in _RARER_FIELDS.get(kind, TEXT_OPTIONS)]
        notes = [message("note", in_dialog_words(note, entry["name"])) for note in entry["notes"]]
        error = [message("error", in_dialog_words(entry["error"], entry["name"]))] if entry["error"] else []
        return [
            html.Div(error, role="alert"),
            html.Div(self._entities() if kind == "wide" else None, className="data-entities"),
            html.Div([self._field(name) for name in _FIELDS.get(kind, ())], className="data-fields"),
            self._sample(),
            html.Div(self._kind_fields(), className="data-kind"),
            html.Details([html.Summary("More options"), html.Div(rarer, className="data-fields")]),
            html.Details([html.Summary("What was guessed, and why"), *notes], hidden=not notes),
        ]

    def _kind_fields(self) -> list[Children]:
        table, controls = self.table, []
        if table.kind != "graph":
            choices = [*([] if table.kind else [("", "Choose…")]), *KINDS.items()]
            controls.append(
                labelled(
                    "Holds", select(Change(do="kind", table=self.number), choices, table.kind, name="role")
                )
            )
        place = table.file, table.selector.get("member")
        siblings = [one for one in self.draft.tables if (one.file, one.selector.get("member")) == place]
        read = {one.selector.get("sheet") for one in siblings}
        if unread := [sheet for sheet in table.entry["sheets"] if sheet not in read]:
            controls.append(
                labelled(
                    "Also read",
                    select(Change(do="sheet", table=self.number), [("", "Choose…"), *_alike(unread)], ""),
                )
            )
        return controls

    def _text(self, change: Change, value: str, placeholder: str, **more: Any) -> html.Div:
        box = dmc.TextInput(
            id={"import": json.dumps(change)},
            value=value,
            placeholder=placeholder,
            debounce=True,
            spellCheck=False,
            **attributes(**more),
        )
        return html.Div(box, **attributes(data_change=json.dumps(change)))

    def _field(self, name: str) -> html.Label:
        about, change = _ABOUT[name], Change(do="set", table=self.number, option=name)
        given, guess = _as_text(self.table.changes.get(name)), _as_text(self.table.entry["guessed"].get(name))
        control: Children
        if about["metavar"] == "COLUMN":
            absent = ("", "Choose…") if name in _REQUIRED else ("none", "None")
            choices = {absent[0]: absent[1]} | dict(_alike(self._columns(name)))
            is_titled = name == "label" and (given == "none" or "label_name" in self.table.entry["guessed"])
            choices = {"": "The file's name"} | choices if is_titled else choices
            value = given or guess or next(iter(choices))
            control = select(
                change, list((choices | {value: choices.get(value, value)}).items()), value, name=name
            )
        elif name in _FIXED_CHOICES or about["choices"]:
            (_, default), *others = _FIXED_CHOICES.get(name) or [("", "Guess"), *_alike(about["choices"])]
            default = f"Guess: {guess}" if default == "Guess" and guess and not given else default
            control = select(change, [("", default), *others], given, name=name)
        else:
            control = self._text(change, given, guess or "optional")
        return labelled(TITLES[name], control, about["help"])

    def _columns(self, option: str) -> list[str]:
        is_of_nodes = self.table.kind == "graph" and option.startswith("node_")
        return self.table.entry["node_columns" if is_of_nodes else "columns"]

    def _entities(self) -> list[Children]:
        entities, columns = self.table.entities, self.table.entry["columns"]
        guessed = self.table.entry["guessed"].get("entity_types", {})
        rows: list[Children] = []
        for place, (column, kind) in enumerate(entities):
            of_column, of_type = (
                Change(do="entity", table=self.number, place=place, part=part) for part in ("column", "type")
            )
            remove = action("review", change=of_column | {"value": ""})
            controls = [
                select(of_column, _alike(columns), column, aria_label=f"Entity column {place + 1}"),
                self._text(of_type, kind, guessed.get(column, "its type"), aria_label=f"Type of {column}"),
                widgets.icon_button("close", f"Remove {column}", remove, disabled=len(entities) < 3),
            ]
            rows.append(html.Div(controls, className="data-entity"))
        unused = [("", "Add a column…"), *_alike(name for name in columns if name not in dict(entities))]
        adding = Change(do="entity", table=self.number, place=len(entities), part="column")
        about = "The entities in a row are linked. Columns of one type share their entities."
        return [
            html.P(about, className="muted"),
            *rows,
            select(adding, unused, "", aria_label="Add an entity column"),
        ]

    def _sample(self) -> html.Div:
        """The first rows. In a wide table the columns in use come first. Each is headed by its part."""
        entry = self.table.entry
        columns = entry["columns"]
        parts = {column: "Entity" for column, _ in self.table.entities if column in columns}
        for name in (*_FIELDS.get(self.table.kind, ()), "end_time"):
            column = entry["guessed"].get(name)
            if _ABOUT[name]["metavar"] == "COLUMN" and self._columns(name) is columns and column in columns:
                parts[column] = TITLES[name]
        shown = list(dict.fromkeys([*parts, *columns]))[:_COLUMNS] if len(columns) > 5 else columns
        headings = [
            html.Th([column, *([html.B(parts[column])] if column in parts else [])]) for column in shown
        ]
        rows = [
            html.Tr([html.Td((row[columns.index(column)] or "")[:_LONGEST_CELL]) for column in shown])
            for row in entry["rows"][:_ROWS]
        ]
        grid = html.Table([html.Thead(html.Tr(headings)), html.Tbody(rows)], className="data-grid")
        return html.Div(
            grid,
            className="data-sample",
            tabIndex=0,
            hidden=not rows,
            role="group",
            **attributes(aria_label="First rows"),
        )
