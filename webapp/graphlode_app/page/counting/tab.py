"""The Counts tab, which asks one of three questions about all of the matches."""

from collections.abc import Callable
from typing import NamedTuple

from dash import html

from graphlode_app.page.counting import asking
from graphlode_app.page.counting.chance import is_it_unusual
from graphlode_app.page.counting.entities import who_is_here
from graphlode_app.page.counting.over_time import over_time
from graphlode_app.page.mode import Tab
from graphlode_app.page.view import View
from graphlode_app.ui.widgets import Children, put

_OPEN = {"tab": "counts", "folded": False, "entity": "", "land": ""}


class _Question(NamedTuple):
    title: str
    short_title: str
    render: Callable[[View], list[Children]]


def _questions(view: View) -> dict[str, _Question]:
    if not view.result.pattern.edges:  # Each node is then one match, in every network and at no time.
        return {}
    return {
        "who": _Question("Who is here most often?", "Who most?", who_is_here),
        "chance": _Question("Is this unusual?", "Unusual?", is_it_unusual),
    } | ({"when": _Question("When?", "When?", over_time)} if view.time else {})


def openers(view: View) -> Children:
    """The questions as links, for under the list's heading."""
    opening = [put(f"inspect.{name}", value) for name, value in _OPEN.items()]
    links = [
        asking.link(one.short_title, put("inspect.counting.question", name), *opening, data_ask=name)
        for name, one in _questions(view).items()
    ]
    return html.Div(links, className="count-questions") if links else None


def _render(view: View) -> Children:
    questions, asked = _questions(view), view.inspect.counting.question
    asked = asked if asked in questions else "who"
    titles = {name: question.title for name, question in questions.items()}
    answer = (
        [html.P("Counting starts when the search has ended.")]
        if view.running
        else questions[asked].render(view)
    )
    return html.Div([asking.switch("Question", "question", titles, asked), *answer], id="counts")


TAB = Tab("counts", "Counts", _render, lambda view: view.mode.name == "match" and bool(_questions(view)))
