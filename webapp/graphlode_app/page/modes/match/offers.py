"""Notices that the top of the list says little, with the setting that would make it say more."""

import re
from dataclasses import replace

from dash import html

from graphlode import parse_pattern, pattern_text
from graphlode_app.page.modes.match import ranking
from graphlode_app.page.state import go
from graphlode_app.page.view import View
from graphlode_app.ui import widgets
from graphlode_app.ui.pictures.merging import recurrences

_SAMPLE, _LEAST = 10, 4
_OVERLAP_SHARE = 0.7
_KEY = re.compile(r"(?i:(?<![a-z])(id|key|index))$|[a-z](Id|ID)$")


def other_measures(view: View) -> html.Div | None:
    """Where all edges weigh the same, the order of the matches means nothing."""
    relations = view.network.schema()["relations"]
    weights = {relation[bound] for relation in relations for bound in ("min", "max")}
    if len(weights) > 1 or view.match_settings.measure != "weight" or len(view.answers) < 2:
        return None
    held = [view.network.edge_attributes(edge.number) for edge in view.answers[0].edges]
    names = [measure["name"] for measure in view.network.measures()]
    columns = [name for name in names if all(name.removeprefix("column:") in one for one in held)]
    columns = [name for name in columns if not _KEY.search(name)]
    offers = [
        widgets.button(f"Rank by {name.removeprefix('column:')[:24]}", widgets.put("match.measure", name))
        for name in dict.fromkeys([*columns[:2], "rarity"])
    ]
    return widgets.notice("Every edge here weighs the same, so these matches tie.", *offers, kind="stacked")


def lowest_first(view: View) -> html.Div | None:
    """Between two given ends, the highest sum is mostly the longest way round."""
    pattern, settings = view.result.pattern, view.match_settings
    is_route = all(node.pin for node in pattern.nodes) and any(edge.steps for edge in pattern.edges)
    is_ordered = pattern.returns and pattern.returns.order
    if not is_route or is_ordered or settings.lowest or settings.aggregate != "sum" or len(view.answers) < 2:
        return None
    offer = widgets.button("Lowest first", widgets.put("match.lowest", True))
    return widgets.notice("The longest ways come first. Do you want the shortest?", offer, kind="stacked")


def route(view: View) -> list[html.Button]:
    """Two given entities that no edge joins may still have a way between them."""
    drawn = parse_pattern(view.drawn or "")
    if len(drawn.edges) != 1 or drawn.edges[0].steps or not all(node.pin for node in drawn.nodes):
        return []
    text = pattern_text(replace(drawn, edges=(replace(drawn.edges[0], steps=(1, 4)),)))
    ask = go(pattern=text, positions=view.positions)
    return [widgets.button("Look for a way of up to four steps", ask, kind="offer")]


def no_overlap(view: View) -> html.Div | None:
    """On real data the best matches are often one heavy edge, over and over."""
    best = view.answers[:_SAMPLE]
    if view.match_settings.disjoint or len(best) < _LEAST:
        return None
    pinned = {node.pin for node in view.result.pattern.nodes}
    id, times = next(
        ((id, times) for id, times in recurrences(best).most_common() if id not in pinned), ("", 0)
    )
    if times < _OVERLAP_SHARE * len(best):
        return None
    name, how_many = view.network.node(id)["name"], "all" if times == len(best) else times
    offer = widgets.button(
        "Show without overlap", widgets.put("match.disjoint", True), title=ranking.DISJOINT
    )
    return widgets.notice(
        f"{name if len(name) <= 40 else name[:39] + '…'} is in {how_many} of the top {len(best)}.", offer
    )
