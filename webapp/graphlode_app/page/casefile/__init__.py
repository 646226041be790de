"""The case file's buttons and its dialog. page/case.py holds the value, and exporting writes the report."""

import dash_mantine_components as dmc
from dash import html

from graphlode_app.page import parts
from graphlode_app.page.case import Star, answer_key
from graphlode_app.page.feature import Feature, Panels
from graphlode_app.page.state import RESET_PICTURE, go, read_state
from graphlode_app.page.view import View
from graphlode_app.ui import widgets
from graphlode_app.ui.widgets import action, put, toggle

_LONGEST_NAMES, _LONGEST_NOTE = 200, 5000


def _button() -> html.Button:
    label = ["Case", html.Span(id="case-count")]
    return widgets.button(
        label,
        action("open", dialog="case-file"),
        title="What you have starred and noted, and its report",
        id="case-button",
        aria_haspopup="dialog",
    )


def _dialog() -> html.Dialog:
    body = [
        widgets.setting(
            "case.title", dmc.TextInput(value="", placeholder="What is this case about?"), "Title"
        ),
        widgets.setting("case.note", _note("What you found, in your own words"), "Summary"),
        html.Div(id="case-list"),
    ]
    footer = [
        widgets.button("Download the report", action("report"), kind="main"),
        widgets.button("Save with this view", action("close"), action("saveView")),
        widgets.button("Empty it", action("emptyCase"), kind="quiet", title="Back brings it back"),
    ]
    return widgets.dialog(
        "case-file", "Case file", html.Div(body, className="case-body"), html.Div(footer, className="row")
    )


def _note(placeholder: str) -> dmc.Textarea:
    return dmc.Textarea(
        value="", placeholder=placeholder, autosize=True, minRows=2, inputProps={"maxLength": _LONGEST_NOTE}
    )


def _paint(view: View) -> Panels:
    case = view.case
    listed: list[widgets.Children] = [_starred(view, star) for star in case.starred]
    if not listed:
        listed = [
            html.P("Nothing is starred yet. Press the star above a match to keep it here.", className="muted")
        ]
    if case.excluded:
        chips = [parts.entity_chip(view, id, "case.excluded") for id in case.excluded]
        listed.append(widgets.section("Excluded from every match", html.Div(chips, className="entity-list")))
    if case.dismissed:
        restore = widgets.button("Bring them back", put("case.dismissed", []))
        listed.append(html.Div([f"Dismissed matches: {len(case.dismissed):,}", restore], className="row"))
    is_shown = view.answers and not (view.entity or view.inspect.land or view.shows_overview)
    verdicts = (
        {} if view.running and not view.answers else {"verdicts": _verdicts(view) if is_shown else None}
    )
    return {"case-count": str(len(case.starred) or ""), "case-list": listed, **verdicts}


def _starred(view: View, star: Star) -> html.Div:
    key = star["key"]
    question = star["question"]
    asked = read_state({"range": {}, str(question.get("mode")): {}, **question, "inspect": {"seek": key}})
    name = widgets.link(
        html.Span(star["names"]), action("close"), go(**asked), kind="link underlined", title="Show it"
    )
    remove = widgets.icon_button("close", f"Remove {star['names']}", toggle("case.starred", star))
    note = widgets.setting(
        ["case", "notes", key], _note("Why it matters"), f"Note on {star['names']}", shown=" "
    )
    score = html.Span(star["score"] and f"score {star['score']}", className="muted")
    return html.Div([html.Div([name, score, remove], className="row"), note], className="case-star")


def _verdicts(view: View) -> list[html.Button]:
    key = answer_key(view.answer, view.settings)
    held = next((star for star in view.case.starred if star["key"] == key), None)
    star = widgets.icon_button(
        "starred" if held else "star",
        "Star: keep it in the case file",
        toggle("case.starred", held or _new_star(view, key)),
        id="star",
        aria_pressed=held is not None,
    )
    if held or view.settings.k is None:
        return [star]
    return [
        star,
        widgets.icon_button(
            "dismiss",
            "Dismiss: take it off the list",
            toggle("case.dismissed", key),
            *RESET_PICTURE,
            id="dismiss",
        ),
    ]


def _new_star(view: View, key: str) -> Star:
    mode, card = view.mode, view.mode.card(view, view.selected)
    asking = [mode.name, "range", *(("pattern", "positions") if mode.uses_pattern else ())]
    question = read_state({"mode": mode.name} | {name: view.state.get(name) or None for name in asking})
    if view.case.dismissed and view.settings.k is not None:
        # So that it is found even if they are brought back.
        depth = min(view.selected + 1 + len(view.case.dismissed), widgets.MAX_K)
        question[mode.name] = {**question.get(mode.name, {}), "k": max(view.settings.k, depth)}
    names = " · ".join(card.names)
    return Star(
        key=key,
        names=names if len(names) <= _LONGEST_NAMES else names[:_LONGEST_NAMES] + "…",
        score=card.score,
        question=question,
        search=view.drawn or "" if mode.uses_pattern else "",
        excluded=view.case.excluded,
    )


def chips(view: View) -> list[html.Span]:
    """What the case file keeps out of this answer."""
    case, made = view.case, []
    if case.excluded and view.mode.uses_pattern:
        first = parts.entity_name(view.network, case.excluded[0])
        text = f"Without {first}" if len(case.excluded) == 1 else f"{len(case.excluded):,} entities excluded"
        made.append(widgets.chip(text, remove=put("case.excluded", [])))
    if case.dismissed and view.settings.k is not None:
        made.append(widgets.chip(f"{len(case.dismissed):,} dismissed", remove=put("case.dismissed", [])))
    return made


def _notices(view: View) -> list[html.Div]:
    if view.inspect.seek and view.sought is None and view.complete:
        return [
            widgets.notice(
                "That starred match is not in this list. It may hold an excluded entity.", kind="warning"
            )
        ]
    return []


FEATURE = Feature(top_bar=_button, overlay=_dialog, paint=_paint, chips=chips, notices=_notices)
