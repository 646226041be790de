"""Connect as a mode of the page."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from dash import html

from graphlode import Connection, Control, Edge, Example, Network
from graphlode.dicts import Keywords
from graphlode.guidance.details import NodeDetails
from graphlode_app.page import parts
from graphlode_app.page.mode import MOST_CONNECTED, Call, Card, Mode, Tab, View
from graphlode_app.page.modes.connect import part, question
from graphlode_app.page.modes.connect.layout import positions
from graphlode_app.page.modes.connect.paths import path_list
from graphlode_app.page.settings import ConnectSettings
from graphlode_app.page.tabs import DETAILS
from graphlode_app.ui import widgets
from graphlode_app.ui.pictures import Picture, PictureNode, edge_of
from graphlode_app.ui.pictures.matches import by_key
from graphlode_app.ui.pictures.model import Role
from graphlode_app.ui.widgets import Children

_PICTURE_ROLES: dict[str, Role] = {"query": "query", "backbone": "backbone", "support": "supporting"}
_ROLE_TITLES = {"query": "Asked about", "backbone": "Backbone", "support": "Supporting"}
_SCORE_MEANING = "How often a walk from the backbone back to it passes here, beside the highest"


def _node_table(view: View) -> Children:
    def row(node: Any) -> html.Tr:
        exclude = widgets.button("Exclude", widgets.toggle("connect.exclude", node.id), kind="quiet")
        cells = [
            html.Td(parts.entity_link(view, node.id, node.name, node.type), className="wide"),
            html.Td(node.type),
            html.Td(_ROLE_TITLES[node.role]),
            html.Td(f"{node.score:.2g}", className="figure"),
            html.Td(None if node.role == "query" else exclude),
        ]
        return html.Tr(cells)

    header = [
        *map(html.Th, ("Node", "Type", "Role")),
        html.Th("Score", className="figure", title=_SCORE_MEANING),
    ]
    return html.Div(
        widgets.table([*header, html.Th("Leave out")], list(map(row, view.answer.nodes))), id="connect-nodes"
    )


class ConnectMode(Mode):
    name, title = "connect", "Connect"
    summary = "One small picture of what ties a few entities together"
    defaults = ConnectSettings()
    version_1_defaults = {"smallest": False}
    has_table = False
    tabs = (Tab("nodes", "Nodes", _node_table), DETAILS)

    def inputs(self) -> Children:
        return question.controls()

    def choices(self, network: Network) -> dict[str, list[Any]]:
        return {"connect.witnesses": question.witness_options(network)}

    def sidebar(self, view: View) -> Children:
        return question.sidebar(view)

    def call(self, view: View) -> Call | str:
        settings, ids = view.connect_settings, view.connect_settings.ids
        if len(ids) < 2:
            more = "one more entity" if ids else "two or more entities"
            return f"Add {more} by name, or press Connect on a node or a match in another mode."
        asked = replace(
            settings,
            budget=question.LARGEST_BUDGET if settings.smallest else settings.budget,
            allow_ties=settings.allow_ties and settings.in_order,
            # An excluded node that is then asked about is wanted after all.
            exclude=[id for id in settings.exclude if id not in ids],
        )
        chosen = {name: value for name, value in vars(asked).items() if value or name == "budget"}
        return Call((chosen.pop("ids"),), {**chosen, **view.range})

    def example(self, example: Example) -> Keywords:
        return {"smallest": "budget" not in example.options} | super().example(example)

    def set_chips(self, view: View) -> list[Children]:
        """A link may ask for an order on a network that has no control for it."""
        is_hidden = view.connect_settings.in_order and view.time is None
        return [self.chip(view, "in_order", "Forward in time")] * is_hidden

    def run(self, network: Network, call: Call, control: Control, timeout: float | None) -> Connection:
        return network.connect(*call.arguments, **call.keywords, control=control)

    def answers(self, result: Connection) -> Sequence[Connection]:
        return [result]

    def picture(self, view: View, index: int) -> Picture:
        connection, chosen = view.answer, part.selected_ids(view)
        backbone = {(edge.number, edge.time) for edge in connection.backbone}

        def kind(edge: Edge) -> str:
            if chosen and not (edge.source in chosen and edge.target in chosen):
                return "supporting"
            return "backbone" if (edge.number, edge.time) in backbone else "plain"

        nodes = [
            PictureNode(
                node.id, node.name, node.type, at, _PICTURE_ROLES[node.role], "✓" * (node.id in chosen)
            )
            for node, at in zip(connection.nodes, positions(connection), strict=True)
        ]
        # Width and number both show the weight, as in every mode. Strength is told in the list of paths.
        edges = [
            edge_of(edge, connection.directed, kind=kind(edge), key=key)
            for key, edge in by_key(connection.edges).items()
        ]
        return Picture(nodes, edges, view.looks)

    def card(self, view: View, index: int) -> Card:
        return Card("", [node.name for node in view.answer.nodes if node.role == "query"])

    def status(self, view: View) -> Children:
        return "Paths forward in time" if view.connect_settings.in_order else "Strongest paths"

    def results(self, view: View) -> Children:
        return path_list(view)

    def notices(self, view: View) -> Children:
        notices = []
        if view.answer.stats["backbone_shortened"]:
            text = "The strongest ties need a larger budget, so weaker, shorter ones are shown."
            notices.append(widgets.notice(text, kind="warning"))
        return [*notices, part.selection_bar(view)]

    def heading(self, view: View) -> Children:
        connection = view.answer
        left_out = connection.stats["edges_left_out"]
        edges = len(connection.edges)
        size = f"{len(connection.nodes)} nodes, {edges}" + (
            f" of their {edges + left_out}" if left_out else ""
        )
        size += " edge" if edges == 1 else " edges"
        return [
            "How it could have got there" if connection.in_order else "How they are related",
            html.Span(size, className="heading-score"),
        ]

    def actions(self, view: View) -> Children:
        return part.hand_offs(view)

    def node_facts(self, view: View, node: NodeDetails) -> dict[str, str]:
        own = next((own for own in view.answer.nodes if own.id == node["id"]), None)
        return {"Role": f"{_ROLE_TITLES[own.role]}, score {own.score:.2g}"} if own else {}

    def node_actions(self, view: View, node: NodeDetails) -> list[Any]:
        id, asked = node["id"], view.connect_settings.ids
        roles = {own.id: own.role for own in view.answer.nodes}
        buttons = [part.select_button(view, id)] if id in roles else []
        if roles.get(id) == "query":
            given = asked[list(roles).index(id)]  # An address may give a name.
            return [*buttons, widgets.button("Remove", widgets.toggle("connect.ids", given))]
        add = widgets.button(
            "Ask about it",
            widgets.toggle("connect.ids", id),
            title="Add it to the entities",
            disabled=len(asked) >= MOST_CONNECTED,
        )
        exclude = widgets.button("Exclude", widgets.action("include", path="connect.exclude", item=id))
        return [*buttons, add, exclude]
