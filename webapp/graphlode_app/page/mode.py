"""What a mode gives the page: its inputs, the call that they make, and how the answers look."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from dash import html

from graphlode import Control, Example, Network
from graphlode.dicts import Keywords
from graphlode.guidance.causes import Cause
from graphlode.guidance.details import NodeDetails
from graphlode_app.page.cards import paged_cards
from graphlode_app.page.parts import more_like
from graphlode_app.page.settings import Settings
from graphlode_app.page.stage import live_picture
from graphlode_app.page.state import RESET_PICTURE, ModeName, Part, go
from graphlode_app.page.view import Call, Card, View
from graphlode_app.ui import widgets
from graphlode_app.ui.pictures import Picture
from graphlode_app.ui.pictures.matches import names_of
from graphlode_app.ui.widgets import Children

__all__ = ["Call", "Card", "Mode", "Tab", "View"]

MOST_CONNECTED = 10


@dataclass(frozen=True)
class Tab:
    name: str
    title: str
    render: Callable[[View], Children]
    applies: Callable[[View], bool] = lambda view: True
    leads: Callable[[View], bool] = lambda view: False
    """Whether it comes first, and so is open until another is chosen."""


class Mode(ABC):
    name: ModeName
    title: str
    summary: str
    uses_pattern = False
    defaults: Settings
    version_1_defaults: Part = {}
    """The defaults that were others when links and saved views of version 1 were made."""
    chips: dict[str, str] = {}
    """What a folded setting's chip says while it is set. `{}` stands for the value."""
    tabs: Sequence[Tab] = ()
    has_table = True

    @abstractmethod
    def call(self, view: View) -> Call | str:
        """The search to run, or what the user should do first."""

    @abstractmethod
    def picture(self, view: View, index: int) -> Picture:
        """One answer, with node ids and edge numbers as keys."""

    def inputs(self) -> Children:
        """The controls on the left, built once."""
        return []

    def choices(self, network: Network) -> dict[str, list[Any]]:
        """The options of those lists among the inputs that depend on the network, by their path."""
        return {}

    def sidebar(self, view: View) -> Children:
        """The part of the left column that follows the question. It is painted even with no result."""
        return []

    def set_chips(self, view: View) -> list[Children]:
        """A chip for each folded setting that is set."""
        changed = self.changed_settings(view)
        return [self.chip(view, name, text) for name, text in self.chips.items() if name in changed]

    def chip(self, view: View, name: str, text: str) -> html.Span:
        """Its cross puts the setting's default back."""
        reset = widgets.put(f"{self.name}.{name}", getattr(self.defaults, name))
        return widgets.chip(text.format(getattr(view.settings, name)), remove=reset)

    def changed_settings(self, view: View, *always: str) -> Keywords:
        """Those that are not at their default, and those named."""
        return {
            name: value
            for name, value in vars(view.settings).items()
            if name in always or value != getattr(self.defaults, name)
        }

    def example(self, example: Example) -> Keywords:
        return dict(example.options) | ({"ids": list(example.ids)} if example.ids else {})

    def run(self, network: Network, call: Call, control: Control, timeout: float | None) -> Any:
        return getattr(network, self.name)(*call.arguments, **call.keywords, timeout=timeout, control=control)

    def answers(self, result: Any) -> Sequence[Any]:
        return result.matches

    def status(self, view: View) -> Children:
        count = len(view.answers)
        if not view.complete:
            return f"Best {count:,} so far"
        if count < (view.settings.k or 0):
            return "The only match" if count == 1 else f"All {count:,} matches"
        return "The best match" if count == 1 else f"Top {count:,} matches"

    def basis(self, view: View) -> Children:
        """One line that says what is being ranked."""
        return "Ranking totals of rows." if view.repeats and view.answers and self.has_table else None

    def notices(self, view: View) -> Children:
        return []

    def results(self, view: View) -> Children:
        return paged_cards(view)

    def card(self, view: View, index: int) -> Card:
        match = view.answers[index]
        return Card(widgets.number(match.score), list(names_of(match).values()))

    def empty(self, view: View) -> Children:
        return widgets.empty_state("Nothing found", "Change the question on the left, or pick an example.")

    def blame(self, view: View) -> Cause | None:
        """The part of the drawing to mark as the cause of an empty result."""
        return None

    def heading(self, view: View) -> Children:
        score = self.card(view, view.selected).score
        return [
            f"Match {view.selected + 1:,}",
            html.Span(["score ", html.B(score)], className="heading-score"),
        ]

    def actions(self, view: View) -> Children:
        ids = list(names_of(view.answer))
        if len(ids) < 2:
            return []
        return [
            widgets.button(
                "More like this",
                more_like(view, ids, view.network.edges_among(ids)),
                title="Find other groups whose members are related as these are",
            ),
            widgets.button(
                "Connect these",
                go(mode="connect", connect={"ids": ids[:MOST_CONNECTED]}),
                title=f"Show what else ties these entities together (at most {MOST_CONNECTED})",
            ),
        ]

    def stage(self, view: View) -> Children:
        return live_picture(view)

    def node_facts(self, view: View, node: NodeDetails) -> dict[str, str]:
        """Further rows for a node's details."""
        return {}

    def node_actions(self, view: View, node: NodeDetails) -> list[Any]:
        if not self.uses_pattern:
            is_asked = node["id"] in view.settings.ids
            text = "Remove from the question" if is_asked else "Add to the question"
            return [widgets.button(text, widgets.toggle(f"{self.name}.ids", node["id"]))]
        match = view.answer
        own = [variable for variable, held in match.nodes.items() if held == node["id"]]
        alike = [variable for variable, kind in match.types.items() if kind == node["type"]]
        pins = [
            widgets.button(
                f"Pin as {variable}",
                widgets.action("pin", variable=variable, id=node["id"]),
                title=f"Keep only the matches in which {variable} is this entity",
            )
            for variable in own or alike[:2]
        ]
        added = widgets.button("Pin on the canvas", widgets.action("pin", id=node["id"]))
        exclude = widgets.toggle("case.excluded", node["id"])
        text = "Allow again" if node["id"] in view.case.excluded else "Exclude"
        return [
            *(pins or [added]),
            widgets.button(text, exclude, *RESET_PICTURE, title="Whether it is kept out of every match"),
        ]
