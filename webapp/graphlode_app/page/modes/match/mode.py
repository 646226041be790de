"""The exact search as a mode of the page."""

from typing import Any

from graphlode import Control, Example, Network, Result
from graphlode.dicts import Keywords
from graphlode.guidance.causes import Cause
from graphlode_app.page.count_patterns import ungrouped
from graphlode_app.page.mode import Call, Card, Mode, Tab, View
from graphlode_app.page.modes import loosening
from graphlode_app.page.modes.match import nodes, offers, ordering, ranking
from graphlode_app.page.modes.match.race import index_cost
from graphlode_app.page.modes.match.searched import how_it_searched
from graphlode_app.page.settings import MatchSettings
from graphlode_app.page.state import go
from graphlode_app.page.tabs import DETAILS, SCORES
from graphlode_app.server.jobs import Job
from graphlode_app.ui import widgets
from graphlode_app.ui.pictures import Picture, match_picture
from graphlode_app.ui.pictures.matches import names_of
from graphlode_app.ui.widgets import Children


class MatchMode(Mode):
    name, title = "match", "Match"
    summary = "The strongest places where a pattern occurs"
    uses_pattern = True
    defaults = MatchSettings()
    chips = ranking.CHIPS
    tabs = (DETAILS, SCORES, Tab("searched", "How it searched", how_it_searched))

    def inputs(self) -> Children:
        return [ranking.controls(), ordering.controls()]

    def choices(self, network: Network) -> dict[str, list[Any]]:
        return {
            "match.measure": ranking.grouped(ranking.measure_options(network), nodes.options(network)),
            "match.within": ordering.span_options(network.info()["time"]),
        }

    def set_chips(self, view: View) -> list[Children]:
        hidden = [self.chip(view, name, ordering.CHIPS[name]) for name in ordering.hidden_settings(view)]
        return [*ranking.aggregate_chip(view), *super().set_chips(view), *hidden]

    def call(self, view: View) -> Call:
        settings, chosen = view.match_settings, self.changed_settings(view, "k", "d")
        pattern = ungrouped(view.pattern or "")
        if not settings.in_order:
            chosen.pop("allow_ties", None)
        if nodes.is_node_measure(settings.measure):
            pattern = nodes.ranked_by(
                pattern, chosen.pop("measure"), view.network, chosen.pop("lowest", False)
            )
        return Call((pattern,), {**chosen, **view.range})

    def example(self, example: Example) -> Keywords:
        settings = super().example(example)
        return settings | ({"within": str(settings["within"])} if "within" in settings else {})

    def basis(self, view: View) -> Children:
        return ordering.basis(view)

    def run(self, network: Network, call: Call, control: Control, timeout: float | None) -> Result:
        index = index_cost(network, call.keywords, control)  # First, so that the time limit is the search's.
        control.report("Searching")
        result = super().run(network, call, control, timeout)
        result.stats.update({"index": index} if index else {})
        return result

    def picture(self, view: View, index: int) -> Picture:
        pattern, match = view.result.pattern, view.answers[index]
        return match_picture(pattern, match, view.looks, view.positions, view.weight_range, view.arrows)

    def card(self, view: View, index: int) -> Card:
        """A bare number says little where there are several types, so it gets its type."""
        match = view.answers[index]
        types = {id: match.types[variable] for variable, id in match.nodes.items()}
        types |= {node.id: node.type for node in match.inner}
        names = [
            f"{types[id]}\N{NO-BREAK SPACE}{name}"
            if name.isdecimal() and len(view.looks) > 1 and len(types[id]) > 1
            else name
            for id, name in names_of(match).items()
        ]
        return Card(widgets.number(match.score), names)

    def status(self, view: View) -> Children:
        returns = view.result.pattern.returns
        if view.complete and returns and returns.limit == len(view.answers) + len(view.case.dismissed):
            return "The first match" if len(view.answers) == 1 else f"First {len(view.answers):,} matches"
        is_cut = view.complete and len(view.answers) == view.match_settings.k
        if is_cut and view.match_settings.lowest:
            return "The lowest match" if len(view.answers) == 1 else f"Lowest {len(view.answers):,} matches"
        return super().status(view)

    def notices(self, view: View) -> Children:
        if view.running:
            return None
        return offers.other_measures(view) or offers.lowest_first(view) or offers.no_overlap(view)

    def empty(self, view: View) -> Children:
        explaining = self._explaining(view)
        if explaining.result:
            text = ranking.in_page_words(explaining.result["message"])
        else:
            text = (
                "Looking for the cause…"
                if explaining.running
                else "No single edge or condition is the cause."
            )
        alike = {name: getattr(view.match_settings, name) for name in ("k", "measure", "lowest")}
        near = widgets.button("Show near matches", go(mode="near", near=alike), kind="main")
        remedies = [*loosening.offers(view), *offers.route(view), near]
        return widgets.empty_state("This pattern does not occur", text, *remedies)

    def blame(self, view: View) -> Cause | None:
        return self._explaining(view).result if view.complete and not view.answers else None

    def _explaining(self, view: View) -> Job[Cause | None]:
        network, pattern, options = view.network, ungrouped(view.pattern or ""), view.asked.keywords
        return view.aside("cause", lambda control: network.explain_empty(pattern, control=control, **options))
