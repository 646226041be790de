"""Taking what a tab shows out of the app. The menu is assets/exporting."""

from __future__ import annotations

import json
from collections import defaultdict

from dash import Dash
from flask import Response, current_app, jsonify

from graphlode import GraphlodeError
from graphlode_app.page.case import Star
from graphlode_app.page.exporting.code import as_command, as_python
from graphlode_app.page.exporting.files import as_csv, as_graphml, as_json, as_xlsx, excel_warning
from graphlode_app.page.exporting.report import as_case_report, as_report
from graphlode_app.page.stage import shown_picture
from graphlode_app.page.state import read_state
from graphlode_app.page.view import View
from graphlode_app.page.workbench import Question, Workbench
from graphlode_app.server.replies import download, field, refusing_routes
from graphlode_app.ui import widgets
from graphlode_app.ui.pictures.figure import picture_to_dict

FILES = {"csv": as_csv, "xlsx": as_xlsx, "json": as_json, "graphml": as_graphml, "html": as_report}
STARTED_WITH = "GRAPHLODE_STARTED_WITH"
"""In the server's configuration: the network given at start, and the `Source` that it was read from."""


def install(app: Dash, workbench: Workbench) -> None:
    routes = refusing_routes("exports")

    @routes.post(f"/<any({', '.join(FILES)}):extension>")
    def file(extension: str) -> Response:
        view = workbench.shown(field("tab", str))
        response = download(FILES[extension](view), f"{view.network_name}-{view.mode.name}", extension)
        if warning := excel_warning(view, extension):
            response.headers["Graphlode-Warning"] = warning
        return response

    @routes.post("/case")
    def case() -> Response:
        question = Question("", 0, read_state(field("state", dict)))
        view = View(workbench.networks.awaited(question.network), question.mode, question.state)
        if not view.case.starred:
            raise GraphlodeError("Star a match first. The report is made of the starred ones.")
        report = as_case_report(view, _asked_again(workbench, view))
        return download(report, view.case.title or f"{view.network_name}-case", "html")

    @routes.post("/picture")
    def picture() -> Response:
        view = workbench.shown(field("tab", str))
        if not (view.answers or view.entity):
            raise GraphlodeError("There is no picture, since nothing was found.")
        which = "overview" if view.shows_overview else view.selected + 1
        return jsonify(
            picture=picture_to_dict(shown_picture(view)), name=f"{view.network_name}-{view.mode.name}-{which}"
        )

    @routes.post("/<any(python, command):language>")
    def code(language: str) -> Response:
        view = workbench.shown(field("tab", str))
        network, source = current_app.config.get(STARTED_WITH, (None, None))
        write = as_python if language == "python" else as_command
        return jsonify(text=write(view, source if view.network is network else None))

    app.server.register_blueprint(routes)


def _asked_again(workbench: Workbench, view: View) -> list[tuple[View, list[Star]]]:
    """Each question that has stars, with its answer."""
    groups = defaultdict(list)
    for star in view.case.starred:
        asking = {name: part for name, part in star["question"].items() if name != "positions"}
        groups[json.dumps([asking, star["search"], star["excluded"]], sort_keys=True)].append(star)
    answered = []
    for stars in groups.values():
        first, case = stars[0], {**view.state["case"], "excluded": stars[0]["excluded"]}
        state = read_state({**first["question"], "case": case, "evidence": view.state.get("evidence")})
        answered.append((workbench.answered(Question("", 0, state, first["search"]), view.opened), stars))
    return answered


def menu() -> widgets.Children:
    title = "Save the results, the picture or a report, or copy the query"
    return widgets.button("Export", widgets.action("export"), title=title, id="export", aria_haspopup="menu")
