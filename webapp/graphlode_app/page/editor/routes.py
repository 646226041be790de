"""The questions that the editor's scripts ask of a network."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from flask import Flask

from graphlode import Network, parse_pattern, pattern_from_dict
from graphlode.guidance.details import ValueCount
from graphlode.network.lookup import NodeSummary
from graphlode_app.page.editor.drawings import Description, as_typed, describe
from graphlode_app.page.editor.offers import Offers, offers
from graphlode_app.server.replies import answer_questions
from graphlode_app.ui.palette import Look, type_looks

_OFFERED = 12


class FoundNode(NodeSummary):
    look: Look


def add_routes(server: Flask, network_of: Callable[[str], Network]) -> None:
    answers = _Answers(network_of)
    names = ("schema", "read", "describe", "completions", "nodes", "node", "values")
    answer_questions(server, "editor", {name: getattr(answers, name) for name in names})


@dataclass(frozen=True)
class _Answers:
    network_of: Callable[[str], Network]

    def schema(self, network: str) -> Offers:
        return offers(self.network_of(network))

    def read(self, network: str, text: str) -> Description:
        opened = self.network_of(network)
        # Counting checks every name against the network. Given the text, it can say where a wrong one is.
        return describe(opened, parse_pattern(text), opened.candidates(text))

    def describe(self, network: str, drawing: dict[str, object], count: bool = False) -> Description:
        opened, pattern = self.network_of(network), pattern_from_dict(drawing)
        return describe(opened, pattern, opened.candidates(pattern) if count else None)

    def completions(self, network: str, text: str, cursor: int) -> Mapping[str, object]:
        return self.network_of(network).completions(text, cursor)

    def nodes(self, network: str, text: str, types: list[str]) -> list[FoundNode]:
        opened = self.network_of(network)
        looks = type_looks(opened)
        return [{**node, "look": looks[node["type"]]} for node in opened.find_nodes(text, types, _OFFERED)]

    def node(self, network: str, id: str) -> dict[str, str]:
        node = self.network_of(network).node(id)
        return {"id": node["id"], "name": node["name"], "type": node["type"]}

    def values(self, network: str, name: str, edge: bool, types: list[str], text: str) -> list[ValueCount]:
        found = self.network_of(network).attribute_values(
            name, edge=edge, types=types, text=text, limit=_OFFERED
        )
        return [{**one, "value": as_typed(one["value"])} for one in found]
