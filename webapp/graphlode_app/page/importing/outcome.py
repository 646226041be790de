"""The right side of the import dialog: the network that will result, and what to check about it."""

from collections.abc import Iterator
from textwrap import shorten

from dash import html

from graphlode.plurals import counted
from graphlode.readers.outline import Outline
from graphlode.readers.sheet import Offer
from graphlode_app.page.importing.cards import message
from graphlode_app.page.importing.changes import Change
from graphlode_app.page.importing.draft import Draft, DraftTable
from graphlode_app.page.importing.words import in_dialog_words, without_advice
from graphlode_app.ui import widgets
from graphlode_app.ui.palette import looks_in_order
from graphlode_app.ui.pictures import figure
from graphlode_app.ui.pictures.schema import schema_picture
from graphlode_app.ui.widgets import Children, action

_TYPES_LISTED = 12
_TYPES_OF_A_SMALL_PICTURE = 4


def outcome(draft: Draft) -> list[Children]:
    checks = [check for table in draft.kept for check in _checks(draft, table)]
    taken = [row for table in draft.kept for row in _taken(draft, table)]
    types: list[Children] = []
    if draft.outline is None:
        picture = [message("error", draft.error or "No table can be read yet.")]
    else:
        picture, types = _picture(draft.outline)
    return [
        html.Div(picture),
        html.Div(checks, className="data-checks"),
        html.Div(types, className="data-samples"),
        html.Div(widgets.section("Chosen for this data", *taken) if taken else None, className="data-taken"),
    ]


def _picture(outline: Outline) -> tuple[list[Children], list[Children]]:
    """The picture under its heading, and each type's sample names."""
    looks = looks_in_order(kind["name"] for kind in outline["types"])
    sizes = f"{counted(outline['nodes'], 'node')} · {counted(outline['edges'], 'edge')}"
    if outline["rows"] != outline["edges"] or not outline["complete"]:
        sizes += f" from {'' if outline['complete'] else 'the first '}{counted(outline['rows'], 'row')}"
    is_small = len(looks) <= _TYPES_OF_A_SMALL_PICTURE
    samples = {
        kind["name"]: ", ".join(shorten(name, 40, placeholder="…") for name in kind["samples"])
        for kind in outline["types"][:_TYPES_LISTED]
    }
    picture = [
        html.Header([html.H3("You will get"), html.Span(sizes, className="data-outline-sizes")]),
        html.Div(
            figure(schema_picture(outline, looks), id="import-picture"),
            className="data-schema" if is_small else "data-schema tall",
        ),
    ]
    return picture, [
        html.P([widgets.type_mark(looks[name]), html.B(name), f" such as {text}"], title=text)
        for name, text in samples.items()
    ]


def _checks(draft: Draft, table: DraftTable) -> Iterator[html.Div]:
    """Its warnings, and the notes that come with a choice, each beside its remedies."""
    entry = table.entry
    offers = {offer["message"]: offer for offer in entry["offers"] if offer["remedies"]}
    for text in dict.fromkeys([*entry["warnings"], *offers]):
        offer = offers.get(text, Offer(message=text, remedies=[], proposed=False))
        if any(draft.is_in_force(table, remedy) for remedy in offer["remedies"]):
            continue
        change = Change(do="take", table=draft.tables.index(table), message=text)
        buttons = [
            widgets.button(remedy["title"], action("review", change=change | {"title": remedy["title"]}))
            for remedy in offer["remedies"]
        ]
        said = in_dialog_words(
            without_advice(text) if buttons else text, entry["name"] * (len(draft.kept) == 1)
        )
        yield widgets.notice(
            said, *buttons, kind="stacked warning" if text in entry["warnings"] else "stacked"
        )


def _taken(draft: Draft, table: DraftTable) -> Iterator[html.Div]:
    name = table.entry["name"].rpartition("/")[2]
    for taken in table.taken:
        undo = action("review", change=Change(do="undo", table=draft.tables.index(table), title=taken.title))
        where = [html.Span(f" in {name}", className="muted")] if len(draft.kept) > 1 else []
        reason = in_dialog_words(without_advice(taken.reason), table.entry["name"])
        button = widgets.button("Undo", undo, kind="quiet", aria_label=f"Undo: {taken.title}")
        yield html.Div([html.Span([taken.title, *where], title=reason), button], className="row")
