"""Query by example as a mode of the page."""

import dash_mantine_components as dmc
from dash import html

from graphlode import Example
from graphlode.dicts import Keywords
from graphlode_app.page import parts
from graphlode_app.page.mode import Call, Card, Mode, Tab, View
from graphlode_app.page.modes.like import question
from graphlode_app.page.modes.like.comparing import (
    group_picture,
    relationships,
    score_text,
    side_by_side,
    summary,
)
from graphlode_app.page.modes.like.weights import weight_chart, weight_controls
from graphlode_app.page.settings import LikeSettings
from graphlode_app.page.tabs import DETAILS, SCORES
from graphlode_app.ui import widgets
from graphlode_app.ui.pictures import Picture
from graphlode_app.ui.widgets import Children

_OVERLAP_SAMPLE = 10
_COMPARED = {"relationships": "Relationships", "values": "Own values", "both": "Both"}


class LikeMode(Mode):
    name, title = "like", "Like this"
    summary = "Other groups whose members are related as those of an example are"
    defaults = LikeSettings()
    version_1_defaults = {"disjoint": False, "compare": "relationships"}
    tabs = (
        Tab("relationships", "Why alike", relationships),
        Tab("weights", "Feature weights", weight_chart),
        DETAILS,
        SCORES,
    )

    def inputs(self) -> Children:
        options = [{"value": name, "label": label} for name, label in _COMPARED.items()]
        compare = dmc.SegmentedControl(data=options, value="both", size="xs", transitionDuration=0)
        meaning = "How the members relate to each other, what each member is like, or half of each"
        new = "No group shares an entity with the example or with another group"
        disjoint = widgets.checkbox("like.disjoint", "Only new groups", new, checked=True)
        return [
            html.Div(widgets.setting("like.compare", compare, "Alike in", meaning), className="like-options"),
            html.Div([widgets.k_setting("like"), disjoint], className="like-options"),
        ]

    def set_chips(self, view: View) -> list[Children]:
        is_set = not (view.like_settings.overlap or view.like_settings.disjoint)
        return [self.chip(view, "overlap", "None of the example's entities")] * is_set

    def example(self, example: Example) -> Keywords:
        """An example asks as Python would, but new groups say all that `overlap` could."""
        settings = {"compare": "relationships"} | super().example(example)
        return {name: value for name, value in settings.items() if name != "overlap"}

    def sidebar(self, view: View) -> Children:
        entities = widgets.section("Your example", parts.entity_list(view, limit=question.MOST_ENTITIES))
        return [entities, *question.edge_controls(view), *weight_controls(view)]

    def call(self, view: View) -> Call | str:
        settings = view.like_settings
        if len(settings.ids) < 2:
            return (
                "Add two or more entities that are linked to each other, or press More like this on a result "
                "of Match. You get other groups whose members are related in the same way."
            )
        chosen = {"weights": settings.weights, "overlap": settings.overlap, "drop": question.dropped(view)}
        changed = {name: value for name, value in chosen.items() if value != getattr(self.defaults, name)}
        changed |= {"disjoint": settings.disjoint, "compare": settings.compare}
        return Call((settings.ids,), {"k": settings.k, **changed, **view.range})

    def picture(self, view: View, index: int) -> Picture:
        return group_picture(view, view.answers[index])

    def stage(self, view: View) -> Children:
        return super().stage(view) if view.shows_overview else side_by_side(view)

    def card(self, view: View, index: int) -> Card:
        match = view.answers[index]
        score = score_text(view.answers, match.score)
        return Card(score, list(match.names.values()), summary(match, view.result.example))

    def heading(self, view: View) -> Children:
        score: Children = [html.B(self.card(view, view.selected).score), f" of {len(view.answer.edges)}"]
        return [f"Group {view.selected + 1:,}", html.Span(score, className="heading-score")]

    def status(self, view: View) -> Children:
        count = len(view.answers)
        if not view.complete:
            return super().status(view)
        if count < view.like_settings.k:
            kind = "separate" if view.like_settings.disjoint else "such"
            return f"The only {kind} group" if count == 1 else f"All {count:,} {kind} groups"
        return "The most alike group" if count == 1 else f"{count:,} most alike groups"

    def notices(self, view: View) -> Children:
        if view.result is None:
            return []
        notices = [widgets.notice(note) for note in view.result.notes]
        own, best = set(view.result.example.nodes), view.answers[:_OVERLAP_SAMPLE]
        sharing = sum(not own.isdisjoint(match.nodes.values()) for match in best)
        if sharing > max(1, len(best) / 2):
            offer = widgets.button("Show only new groups", widgets.put("like.disjoint", True))
            text = f"{sharing} of the top {len(best)} share entities with the example."
            notices.append(widgets.notice(text, offer))
        return notices

    def empty(self, view: View) -> Children:
        anywhere = widgets.put("like.overlap", True), widgets.put("like.disjoint", False)
        is_narrowed = view.like_settings.disjoint or not view.like_settings.overlap
        return widgets.empty_state(
            "No other group has this shape",
            "A group needs the example's types, labels and directions. Untick an edge or remove an entity.",
            *[widgets.button("Allow the example's entities", *anywhere)] * is_narrowed,
        )
