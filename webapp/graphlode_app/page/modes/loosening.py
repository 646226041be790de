"""One-click offers of the least loosening that gives a pattern an exact match."""

from dataclasses import replace

from dash import html

from graphlode import Control, Loosening, parse_pattern, pattern_text
from graphlode_app.page.state import go
from graphlode_app.page.view import View
from graphlode_app.ui import widgets
from graphlode_app.ui.widgets import Children

_ONLY_NEAR = ("closest", "require")
_MOST_OFFERS = 3


def offers(view: View) -> list[Children]:
    """For Match or Near match, once the search has ended without an exact match."""
    if view.call is None or view.running or not view.complete:
        return []
    network, (pattern,) = view.network, view.call.arguments
    options = {name: value for name, value in view.call.keywords.items() if name not in _ONLY_NEAR}

    def search(control: Control) -> list[Loosening]:
        return network.loosen(pattern, control=control, **options)

    found = view.aside("loosening", search).result or []
    return [
        widgets.button(
            [html.Span(offer.message), html.B("Apply")], _applied(view, offer), kind="offer loosening"
        )
        for offer in found[:_MOST_OFFERS]
    ]


def _applied(view: View, offer: Loosening) -> widgets.Action:
    if offer.changes_span:
        return widgets.put("match.within", str(offer.within))
    drawn, searched, loosened = (
        parse_pattern(text or "") for text in (view.drawn, view.pattern, offer.pattern)
    )
    # The page adds conditions for excluded entities, and may add a ranking. Neither belongs on the canvas.
    own = len(loosened.conditions) - (len(searched.conditions) - len(drawn.conditions))
    text = pattern_text(
        replace(
            loosened, conditions=loosened.conditions[:own], grouping=drawn.grouping, returns=drawn.returns
        )
    )
    return go(pattern=text, positions=view.positions)
