"""The routes under /views, which give the saved views and the tour to scripts."""

from dataclasses import asdict, dataclass
from importlib.resources import files

from flask import Flask

from graphlode.dicts import JsonObject
from graphlode_app.page.presenting import changes
from graphlode_app.page.presenting.store import ViewStore
from graphlode_app.page.presenting.views import SavedView, make_view, read_views
from graphlode_app.server.networks import Networks
from graphlode_app.server.replies import answer_questions


def add_routes(server: Flask, store: ViewStore, networks: Networks) -> None:
    answers = _Answers(store, networks)
    questions = {name: getattr(answers, name) for name in ("saved", "tour", "add", "change", "merge")}
    answer_questions(
        server, "views", questions | {"delete": store.delete, "move": store.move, "export": store.export}
    )


def tour() -> list[SavedView]:
    file = files("graphlode_app.page.presenting").joinpath("tour.json")
    return read_views(file.read_bytes(), "The tour")[0]


@dataclass(frozen=True)
class _Answers:
    store: ViewStore
    networks: Networks

    def saved(self) -> list[JsonObject]:
        return [asdict(view) for view in self.store.views()]

    def tour(self) -> list[JsonObject]:
        """It runs on the bundled networks, whatever the user's own are called."""
        return [
            asdict(view) | {"state": view.state | {"network": self.networks.unhidden(view.state["network"])}}
            for view in tour()
        ]

    def add(self, name: str, note: str, state: JsonObject) -> None:
        self.store.save(make_view(name, note, state))

    def change(self, replacing: str, name: str, note: str, state: JsonObject) -> None:
        self.store.save(make_view(name, note, state), replacing)

    def merge(self, file_name: str, content: str) -> JsonObject:
        """Import a file, whose bytes come in Base64."""
        return changes.merge(self.store, file_name, content)._asdict()
