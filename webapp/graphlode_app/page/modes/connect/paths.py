"""The middle column: the strongest paths, as text."""

from dash import html

from graphlode import Edge
from graphlode_app.page.mode import View
from graphlode_app.page.modes.connect import part
from graphlode_app.ui import widgets
from graphlode_app.ui.times import period_text


def path_list(view: View) -> list[html.Button]:
    return [_path(view, place) for place in range(len(view.answer.paths))]


def _path(view: View, place: int) -> html.Button:
    connection = view.answer
    path, nodes = connection.paths[place], {node.id: node for node in connection.nodes}

    def name(id: str) -> html.Span:
        node = nodes[id]
        mark = widgets.type_mark(view.looks[node.type], node.type)
        return html.Span([mark, html.Bdi(node.name)], className=f"connect-name {node.role}")

    def link(edge: Edge, onward: str) -> html.Span:
        text = " ".join(
            filter(None, [edge.label, "" if edge.time is None else period_text(edge.time, edge.end_time)])
        )
        if connection.directed and edge.directed:
            text = f"{text} →" if edge.target == onward else f"← {text}"
        else:
            text = f"– {text} –" if text else "–"
        return html.Span(text.strip(), className="connect-link")

    words: list[widgets.Children] = [name(path.nodes[0])]
    for edge, id in zip(path.edges, path.nodes[1:], strict=True):
        words += [" ", link(edge, id), " ", name(id)]
    relative = path.strength / connection.paths[0].strength if connection.paths[0].strength else 1.0
    strength = html.Span(
        _percent(relative), className="connect-strength", title="Strength beside the strongest path"
    )
    label = [html.Span(words, className="connect-text"), strength]
    return widgets.tick(
        label, place in part.selected_paths(view), widgets.toggle(part.PATHS, place), "connect-path"
    )


def _percent(fraction: float) -> str:
    return "<0.1%" if fraction < 0.001 else f"{fraction:.1%}" if fraction < 0.0995 else f"{fraction:.0%}"
