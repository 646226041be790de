"""What each region of the page holds, for a view. Keys are the regions' ids."""

from collections.abc import Callable
from functools import partial

from dash import html

from graphlode import GraphlodeError
from graphlode.compiling import is_compiling
from graphlode_app.page.cards import pager
from graphlode_app.page.feature import Panels
from graphlode_app.page.features import FEATURES
from graphlode_app.page.mode import Mode
from graphlode_app.page.modes import examples, mode_named
from graphlode_app.page.stage import live_picture, pattern_button
from graphlode_app.page.tabs.bar import tab_list
from graphlode_app.page.view import View
from graphlode_app.page.workbench import TIME_LIMIT_SECONDS
from graphlode_app.server.jobs import COMPILING, Job
from graphlode_app.server.networks import Opened
from graphlode_app.ui import widgets
from graphlode_app.ui.pictures.merging import overview_size
from graphlode_app.ui.widgets import Children, action, put

_ANSWER_REGIONS = (
    "status",
    "notices",
    "cards",
    "table",
    "pager",
    "heading",
    "actions",
    "scene",
    "tab-list",
    "tab-panel",
)


def of_view(view: View) -> Panels:
    mode = mode_named(view.mode.name)
    panels = {
        "network-size": _size(view.opened),
        **examples.panels(view),
        "sidebar": _or_error(lambda: mode.sidebar(view)),
        "chips": [
            *mode.set_chips(view),
            *(chip for one in FEATURES if one.chips for chip in one.chips(view)),
        ],
        "activity": _activity(view),
        "count": None,
    }
    if not view.running or view.answers:
        panels["basis"] = mode.basis(view)
    if view.answers:
        panels |= _answers(view, mode)
    elif view.running and view.previous is not None:
        panels["status"] = "Searching…"  # The last answer stays, dimmed, so that nothing flashes.
    else:
        panels |= dict.fromkeys(_ANSWER_REGIONS) | _nothing(view, mode) | {"notices": _notices(view, [])}
    for feature in FEATURES:
        try:
            panels |= feature.paint(view) if feature.paint else {}
        except GraphlodeError as error:
            panels["notices"] = [*(panels.get("notices") or ()), widgets.notice(str(error), kind="warning")]
    return panels


def while_opening(job: Job[Opened]) -> Panels:
    message = COMPILING if is_compiling() else job.control.message or "Opening the network"
    return _blank() | {"status": "Opening…", "activity": widgets.progress(message, job.control.fraction)}


def of_failure(message: str) -> Panels:
    return _blank() | {"status": "No network", "cards": _error("This network cannot be opened", message)}


def _blank() -> Panels:
    question = ("network-size", "examples-title", "examples-list", "sidebar", "chips")
    strip = ("strip-bars", "strip-marks", "strip-axis")
    return dict.fromkeys((*question, *strip, "activity", "count", "basis", "verdicts", *_ANSWER_REGIONS))


def _or_error(build: Callable[[], Children]) -> Children:
    """One panel's refusal must not fail the others. A network on a cluster refuses most look-ups."""
    try:
        return build()
    except GraphlodeError as error:
        return _error("This cannot be shown", str(error))


def _or_nothing(build: Callable[[], Children]) -> Children:
    try:
        return build()
    except GraphlodeError:
        return []


def _error(title: str, message: str) -> html.Div:
    return html.Div(widgets.empty_state(title, message), className="failure", role="alert")


def _size(opened: Opened) -> Children:
    return [html.Span(f"{opened.info[part]:,} {part}") for part in ("nodes", "edges")]


def _activity(view: View) -> Children:
    job = view.job
    if job is None or view.error:
        return None
    if view.running:
        message = job.control.message or "Searching"
        elapsed = f" ({job.seconds:.0f} s)" if job.seconds >= 1 else ""
        return widgets.progress(message + elapsed, job.control.fraction)
    if view.complete:
        return None
    cause = "Stopped." if job.stopped else f"Stopped at the time limit of {TIME_LIMIT_SECONDS:g} s."
    again = widgets.button(
        "Keep searching", action("keepSearching"), kind="main", title="Search with no time limit"
    )
    outcome = "Better matches may exist." if view.answers else "Nothing was found by then."
    return widgets.notice(f"{cause} {outcome}", again, kind="warning")


def _notices(view: View, own: Children) -> Children:
    warnings = [widgets.notice(text, kind="warning") for text in getattr(view.result, "warnings", ())]
    added = [
        notice
        for feature in FEATURES
        if feature.notices
        for notice in _or_nothing(partial(feature.notices, view))
    ]
    return [one for one in (*warnings, *(own if isinstance(own, list) else [own]), *added) if one] or None


def _nothing(view: View, mode: Mode) -> Panels:
    if view.error:
        return {"status": "No results", "cards": _error("This cannot be searched", view.error)}
    if view.prompt:
        offers = examples.offers(view)
        lead = [html.H4("Or try an example")] if offers else []
        prompt = widgets.empty_state(mode.summary, view.prompt, *lead, *offers)
        return {"status": mode.title, "cards": prompt}
    if view.complete:
        return {"status": "No matches", "cards": _or_error(lambda: mode.empty(view))}
    return {"status": "Searching…" if view.running else "Nothing yet"}


def _answers(view: View, mode: Mode) -> Panels:
    offered = (*mode.tabs, *(tab for feature in FEATURES for tab in feature.tabs))
    tabs = [tab for tab in offered if _or_nothing(partial(tab.applies, view))]
    tabs.sort(key=lambda tab: not tab.leads(view))
    tab = next((tab for tab in tabs if tab.name == view.inspect.tab), tabs[0])
    is_table = mode.has_table and view.inspect.table
    return {
        "status": mode.status(view),
        "notices": _notices(view, _or_nothing(lambda: mode.notices(view))),
        "cards": None if is_table else mode.results(view),
        "table": None,
        "pager": None if is_table else pager(len(view.answers), view.selected, "inspect.selected"),
        "heading": _overview_heading(view) if view.shows_overview else mode.heading(view),
        "actions": _actions(view, mode),
        "scene": _or_error(lambda: live_picture(view) if view.shows_overview else mode.stage(view)),
        "tab-list": tab_list(view, {one.name: one.title for one in tabs}, tab.name),
        "tab-panel": _or_error(lambda: tab.render(view)),
    }


def _overview_heading(view: View) -> str:
    size = overview_size(view.answers)
    return (
        f"The top {size} together"
        if size == len(view.answers)
        else f"The top {size} of {len(view.answers):,}"
    )


def _actions(view: View, mode: Mode) -> Children:
    is_grown = view.expanded and not view.shows_overview
    own = (
        []
        if view.shows_overview
        else [pattern_button(view)]
        if is_grown
        else _or_nothing(lambda: mode.actions(view))
    )
    overview = widgets.button(
        "Overview",
        put("inspect.overview", not view.shows_overview),
        put("inspect.picked", {}),
        put("inspect.tall", False),
        title="Merge the best matches into one picture, to see which entities recur",
        id="overview-button",
        aria_pressed=view.shows_overview,
    )
    return [*(own if isinstance(own, list) else [own]), *([overview] if len(view.answers) > 1 else [])]
