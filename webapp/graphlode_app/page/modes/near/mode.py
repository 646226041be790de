"""The search for near matches as a mode of the page."""

from dataclasses import replace
from typing import Any

from dash import html

from graphlode import Control, NearResult, Network, parse_pattern, pattern_text
from graphlode.plurals import counted
from graphlode_app.page.mode import Call, Card, Mode, Tab, View
from graphlode_app.page.modes import loosening
from graphlode_app.page.modes.match import ranking
from graphlode_app.page.modes.near.gaps import differences
from graphlode_app.page.modes.near.picture import near_picture
from graphlode_app.page.modes.near.revision import change_of
from graphlode_app.page.settings import NearSettings
from graphlode_app.page.state import go
from graphlode_app.page.tabs import DETAILS, SCORES
from graphlode_app.ui import widgets
from graphlode_app.ui.pictures import Picture
from graphlode_app.ui.widgets import Children

_NO_CLAUSES = "Near match leaves RETURN, ORDER BY and LIMIT aside."
_NO_EVENTS = "Near match works on totals, so it leaves aside the order and the span that you set in Match."
_SWITCHES = {
    "closest": ("Bridges count", "Put first the matches whose missing edges have a short, strong way round"),
    "lowest": ("Lowest first", "Among equally close matches, put the lowest score first"),
}


def _to_match() -> html.Button:
    return widgets.button("Use Match", go(mode="match"))


def _match_is_timed(view: View) -> bool:
    """The two modes share the drawing, so the user may take Match's order and span to hold here too."""
    return view.match_settings.in_order or bool(view.match_settings.within)


class NearMode(Mode):
    name, title = "near", "Near match"
    summary = "The closest things to a pattern, even where it does not occur"
    uses_pattern = True
    defaults = NearSettings()
    version_1_defaults = {"closest": False}
    chips = {"closest": "Bridges do not count", "lowest": "Lowest first"}
    tabs = (Tab("differences", "Differences", differences), DETAILS, SCORES)

    def inputs(self) -> Children:
        folded = [
            widgets.checkbox(f"near.{name}", label, checked=getattr(self.defaults, name), description=meaning)
            for name, (label, meaning) in _SWITCHES.items()
        ]
        row = [widgets.k_setting("near"), ranking.measure_setting("near"), widgets.more_settings(*folded)]
        return html.Div(row, className="ranking")

    def choices(self, network: Network) -> dict[str, list[Any]]:
        return {"near.measure": ranking.measure_options(network)}

    def sidebar(self, view: View) -> Children:
        if "use match" not in (view.error or "").lower():
            return []
        return [widgets.notice("Match can answer this pattern.", _to_match())]

    def call(self, view: View) -> Call:
        settings, drawn = view.near_settings, parse_pattern(view.pattern or "")
        pattern = pattern_text(replace(drawn, grouping=None, returns=None)) if drawn.returns else view.pattern
        # The canvas and the list of required edges change one after the other.
        named = {edge.variable for edge in drawn.edges}
        required = [name for name in settings.require if isinstance(name, str) and name in named]
        chosen = {
            name: value
            for name, value in vars(replace(settings, require=required)).items()
            if name == "k" or value not in (False, [], "weight")
        }
        return Call((pattern,), {**chosen, **view.range})

    def run(self, network: Network, call: Call, control: Control, timeout: float | None) -> NearResult:
        # Built first, so that the time limit is all the search's.
        network.build_index(measure=call.keywords.get("measure", "weight"), control=control)
        control.report("Searching")
        return super().run(network, call, control, timeout)

    def picture(self, view: View, index: int) -> Picture:
        return near_picture(view, view.answers[index])

    def status(self, view: View) -> Children:
        count, exact = len(view.answers), sum(not match.gaps for match in view.answers)
        if not view.complete:
            return f"Closest {count:,} so far"
        if 0 < exact < count:
            return f"{exact:,} exact, {count - exact:,} near"
        kind = "exact" if exact == count else "near"
        return counted(count, f"{kind} match", f"{kind} matches")

    def basis(self, view: View) -> Children:
        then = "the shortest way round" if view.near_settings.closest else "score"
        totals = ", on totals of rows" if view.repeats else ""
        return f"Fewest missing edges first, then {then}{totals}." if view.answers else None

    def notices(self, view: View) -> Children:
        if view.running or not view.answers:
            return []
        offers = loosening.offers(view) if view.answers[0].gaps else []
        exact = [widgets.notice("For an exact match:", *offers, kind="stacked")] if offers else []
        is_cut = view.call is not None and view.call.arguments[0] != view.pattern
        notes = [view.result.note] * view.result.approximate + [_NO_CLAUSES] * is_cut
        aside = [widgets.notice(_NO_EVENTS, _to_match(), kind="warning stacked")] * _match_is_timed(view)
        return [*aside, *exact, *map(widgets.notice, notes)]

    def card(self, view: View, index: int) -> Card:
        match = view.answers[index]
        change = change_of(view, match)
        note = match.summary + (f"\n{change.words}" if change else "")
        return Card(widgets.number(match.score), list(match.names.values()), note)

    def heading(self, view: View) -> Children:
        match = view.answer
        score = html.Span(["score ", html.B(widgets.number(match.score))], className="heading-score")
        return [f"{'Near' if match.gaps else 'Exact'} match {match.rank:,}", score]

    def empty(self, view: View) -> Children:
        advice = "Only edges may be missing, so loosen a condition, or remove a pin or a lock."
        return widgets.empty_state(
            "Nothing comes close", f"{view.result.note} {advice}", *loosening.offers(view)
        )
