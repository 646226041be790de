"""A group beside the example: their pictures, and which of their relationships agree."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from string import ascii_lowercase
from typing import Any

from dash import html

from graphlode import LikeMatch, Pattern, Relationship
from graphlode_app.page import parts
from graphlode_app.page.modes.like.question import edge_text
from graphlode_app.page.view import View
from graphlode_app.ui import widgets
from graphlode_app.ui.pictures import Picture, PictureEdge, PictureNode, match_picture
from graphlode_app.ui.pictures.layout import arrange
from graphlode_app.ui.widgets import Children

_PHRASES_A_ROW = 3


def group_picture(view: View, group: LikeMatch) -> Picture:
    """Every group is laid out as the example is, and a letter ties each member to the one it stands for."""
    pattern = view.result.pattern
    picture = match_picture(pattern, group, view.looks, _positions(pattern), view.weight_range, view.arrows)
    lettered = [replace(node, tag=tag) for node, tag in zip(picture.nodes, ascii_lowercase, strict=False)]
    return replace(picture, nodes=lettered)


@lru_cache(maxsize=64)
def _positions(pattern: Pattern) -> dict[str, tuple[float, float]]:
    nodes = [PictureNode(node.variable, "", "") for node in pattern.nodes]
    edges = [PictureEdge(edge.source, edge.target) for edge in pattern.edges]
    points = arrange(Picture(nodes, edges, {}), tall=True)
    return {node.key: (point.real, point.imag) for node, point in zip(nodes, points.tolist(), strict=True)}


def side_by_side(view: View) -> html.Div:
    example, group = group_picture(view, view.result.example), view.picture()
    weights = [edge.weight for edge in view.result.example.edges] + list(view.weight_range or ())
    scale = min(weights), max(weights)
    halves = [
        html.Figure(
            [html.Figcaption(title), html.Div(parts.large(view, replace(picture, weight_range=scale), id))]
        )
        for title, picture, id in (
            ("Your example", example, "example-picture"),
            (f"Group {view.selected + 1:,}", group, "large-picture"),
        )
    ]
    return html.Div(halves, className="like-pair")


def score_text(groups: Sequence[LikeMatch], score: float) -> str:
    """Where one feature has nearly all the weight, the others order the groups in the later digits."""
    spread = groups[0].score - groups[-1].score
    digits = next((digits for digits in (3, 4, 5, 6) if spread >= 10 ** (1 - digits)), 3)
    return f"{score:.{digits}f}"


def _new_places(group: LikeMatch, example: LikeMatch) -> list[int]:
    """The group's edges, less those that are the example's own in their own place."""
    pairs = enumerate(zip(group.edges, example.edges, strict=True))
    return [place for place, (own, wanted) in pairs if own.number != wanted.number]


def summary(group: LikeMatch, example: LikeMatch) -> str:
    """Who is new, if not all are, and the few reasons that decide."""
    new = [group.names[variable] for variable, id in group.nodes.items() if id not in example.nodes]
    lead = f"With {', '.join(new)}" if len(new) < len(group.nodes) else ""
    return "\n".join(filter(None, [lead, *(f"✓\N{NO-BREAK SPACE}{reason}" for reason in group.reasons)]))


def relationships(view: View) -> Children:
    example, group = view.result.example, view.answer
    places = _new_places(group, example)
    rows = [
        _row(
            view,
            _edge_titles(group, example, place),
            list(zip(group.relationships[place], example.relationships[place], strict=True)),
        )
        for place in places
        if group.relationships[place] or not group.members
    ]
    rows += [
        _row(view, (group.names[id], example.names[id]), list(zip(values, example.members[id], strict=True)))
        for id, values in group.members.items()
        if group.nodes[id] != id
    ]
    kept = [edge_text(edge, _names(group)) for place, edge in enumerate(group.edges) if place not in places]
    if kept:
        rows.append(html.Li([html.B("The example's own, alike in everything: "), "; ".join(kept)]))
    legend = "✓ as in the example, ✗ unlike it. The weightiest come first; point at one for the example's."
    return [html.Ul(rows, id="like-relationships"), html.P(legend, className="footnote")]


def _edge_titles(group: LikeMatch, example: LikeMatch, place: int) -> tuple[str, str]:
    """An edge of the group and the example's. Without a direction, the example's ends follow the group's."""
    own, wanted = group.edges[place], example.edges[place]
    if not wanted.directed and group.nodes[wanted.source] != own.source:
        wanted = replace(wanted, source=wanted.target, target=wanted.source)
    return edge_text(own, _names(group)), edge_text(wanted, _names(example))


def _row(view: View, titles: tuple[str, str], pairs: list[tuple[Relationship, Relationship]]) -> html.Li:
    """An edge or a member of the group, beside the one of the example that it stands for."""
    shown = pairs if view.inspect.tall else pairs[:_PHRASES_A_ROW]
    phrases: list[Any] = [_phrase(*pair) for pair in shown]
    if len(shown) < len(pairs):
        more = widgets.put("inspect.tall", True)
        phrases.append(widgets.link(f"{len(pairs) - len(shown)} more", more, kind="link muted"))
    total = sum(own.share for own, _ in pairs)
    alike = sum(own.share * own.similarity for own, _ in pairs) / total if total else 1
    title = [
        html.B(titles[0]),
        html.Span(f"for {titles[1]}", className="muted"),
        html.B(f"{alike:.0%} alike", className="like-similarity"),
    ]
    nothing = html.Span("Nothing to compare but types and label.", className="muted")
    return html.Li(
        [html.Div(title, className="like-edge"), html.Div(phrases or nothing, className="like-phrases")]
    )


def _names(group: LikeMatch) -> dict[str, str]:
    return {id: group.names[variable] for variable, id in group.nodes.items()}


def _phrase(own: Relationship, wanted: Relationship) -> html.Span:
    model = wanted.text.removesuffix(", as in the example")
    title = f"Example: {model}\n{own.similarity:.0%} alike, and {own.share:.0%} of the score here"
    mark, kind = ("✓", "agrees") if own.agrees else ("✗", "differs")
    # "Similar games" beside a cross, or "different games" beside a tick, would read as a contradiction.
    is_odd = len(own.values) == 2 and own.agrees == own.text.startswith("different")
    aside = f", {'as in' if own.agrees else 'unlike'} the example" * is_odd
    return html.Span(f"{mark} {own.text}{aside}", className=f"like-phrase {kind}", title=title)
