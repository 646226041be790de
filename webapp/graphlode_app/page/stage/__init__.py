"""The large picture: the selected match, the overview or an entity, live and with its evidence."""

from dataclasses import replace
from itertools import count
from string import ascii_lowercase

from dash import html

from graphlode import Match, Pattern, parse_pattern, pattern_text
from graphlode.pattern.model import MAX_NODES, PatternEdge, PatternNode
from graphlode_app.page.evidence import Evidence
from graphlode_app.page.state import State, go
from graphlode_app.page.view import View
from graphlode_app.ui import widgets
from graphlode_app.ui.pictures import Picture
from graphlode_app.ui.pictures.figure import live


def shown_picture(view: View) -> Picture:
    def build() -> Picture:
        is_one_match = isinstance(view.answer, Match) and not (view.entity or view.shows_overview)
        return Evidence(view).on(view.picture(), view.answer if is_one_match else None)

    return view.once("picture", build)


def live_picture(view: View) -> html.Div:
    return live(shown_picture(view), view.picked_part)


def pattern_button(view: View) -> html.Button:
    """Turns what the picture shows, with all that has been expanded, into the drawing."""
    text, picture = "Make it a pattern", view.picture()
    if len(picture.nodes) > MAX_NODES:
        return widgets.button(text, title=f"A pattern has at most {MAX_NODES} nodes", disabled=True)
    keeps_question = view.mode.name == "match" and not (view.entity or view.answer.inner)
    base = parse_pattern(view.drawn or "") if keeps_question else Pattern((), ())
    variables = {id: variable for variable, id in view.answer.nodes.items()} if keeps_question else {}
    taken = {*variables.values(), *(edge.variable for edge in base.edges), *base.paths}
    free = (
        name
        for turn in count()
        for letter in ascii_lowercase
        if (name := f"{letter}{turn or ''}") not in taken
    )
    added = [node for node in picture.nodes if node.key not in variables]
    variables |= {node.key: next(free) for node in added}
    nodes = [
        PatternNode(variables[node.key], (node.type,), node.key if node.key == view.entity else None)
        for node in added
    ]
    edges = [
        PatternEdge(
            variables[edge.source], variables[edge.target], edge.directed, (edge.label,) if edge.label else ()
        )
        for edge in picture.edges
        if edge.source != edge.target
        and (edge.kind == "expanded" if keeps_question else edge.kind != "missing")
    ]
    drawn = pattern_text(replace(base, nodes=(*base.nodes, *nodes), edges=(*base.edges, *edges)))
    kept = State(positions=view.positions) if keeps_question else State(match={})
    title = "Draw what the picture shows, and find where else it occurs"
    return widgets.button(text, go(**kept | State(mode="match", pattern=drawn)), title=title)
