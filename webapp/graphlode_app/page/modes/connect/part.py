"""The part of the answer that the user has selected, and handing it to another mode."""

from dash import html

from graphlode import GraphlodeError, pattern_text
from graphlode.plurals import counted
from graphlode_app.page.mode import View
from graphlode_app.page.parts import more_like
from graphlode_app.page.state import go
from graphlode_app.ui import widgets

# Kept with what is inspected, so that a new question clears them.
PATHS, NODES = "inspect.paths", "inspect.nodes"


def selected_paths(view: View) -> list[int]:
    return [place for place in range(len(view.answer.paths)) if place in view.inspect.paths]


def selected_ids(view: View) -> list[str]:
    """The nodes of the selected paths and those selected singly. Empty when nothing is selected."""
    on_paths = [id for place in selected_paths(view) for id in view.answer.paths[place].nodes]
    return [node.id for node in view.answer.nodes if node.id in on_paths or node.id in view.inspect.nodes]


def select_only(ids: list[str]) -> list[widgets.Action]:
    return [widgets.put(PATHS, []), widgets.put(NODES, ids)]


def select_button(view: View, id: str) -> html.Button:
    chosen = selected_ids(view)
    others = [other for other in chosen if other != id]
    text, ids = ("Deselect", others) if id in chosen else ("Select", [*others, id])
    return widgets.button(
        text, *select_only(ids), title="The selected nodes can become a pattern or an example"
    )


def obstacle(view: View) -> str | None:
    """Why the selection, or else the whole answer, can be neither a pattern nor an example."""
    try:
        view.answer.to_pattern(selected_ids(view) or None)
    except GraphlodeError as error:
        return str(error)
    return None


def selection_bar(view: View) -> html.Div:
    """Always there, so that the paths do not move under the pointer when one is selected."""
    chosen, reason = selected_ids(view), obstacle(view)
    if chosen:
        text = f"{counted(len(chosen), 'node')} selected"
        button = widgets.button("Clear", *select_only([]))
    else:
        text = "Click paths to select a part"
        backbone = [node.id for node in view.answer.nodes if node.role != "support"]
        button = widgets.button("Backbone", *select_only(backbone), title="Select the backbone")
    if reason:
        text = reason if chosen else "Select a smaller part to use it as a pattern or an example"
    return html.Div(widgets.notice(text, button), id="connect-selection")


def hand_offs(view: View) -> list[html.Button]:
    texts = "Match this shape", "More like this"
    if obstacle(view):
        return [widgets.button(text, disabled=True) for text in texts]
    what = "the selected part" if selected_ids(view) else "the whole answer"
    ids = selected_ids(view) or [node.id for node in view.answer.nodes]
    return [
        widgets.button(
            texts[0],
            go(mode="match", pattern=pattern_text(view.answer.to_pattern(ids)), match={}),
            title=f"Draw {what} as a pattern, and find its strongest matches",
        ),
        widgets.button(
            texts[1],
            more_like(view, ids, view.network.edges_among(ids, **view.range)),
            title=f"Find other groups whose members are related as in {what}",
        ),
    ]
