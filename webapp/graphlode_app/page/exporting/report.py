"""One HTML file that a colleague can read alone. It has no script and no link."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from typing import Any

from graphlode import LikeResult, Match, parse_pattern
from graphlode_app.page import parts
from graphlode_app.page.case import Star, answer_key
from graphlode_app.page.evidence import Evidence
from graphlode_app.page.exporting import markup, tables
from graphlode_app.page.exporting.markup import Met, element
from graphlode_app.page.exporting.query import describe_query, settings_in_words
from graphlode_app.page.modes.examples import example_title
from graphlode_app.page.modes.like.comparing import group_picture
from graphlode_app.page.stage import shown_picture
from graphlode_app.page.timing.rows import rows_of_answer
from graphlode_app.page.timing.timeline import timeline
from graphlode_app.page.view import View
from graphlode_app.ui.pictures import Picture
from graphlode_app.ui.pictures.matches import by_key, pattern_picture
from graphlode_app.ui.pictures.model import Fact
from graphlode_app.ui.times import as_moment, time_text

PICTURED = 10


def as_report(view: View) -> bytes:
    """The question that a tab shows, its best answers in pictures, and all of them in a table."""
    title = view.case.title or example_title(view) or f"{view.mode.title} in {view.opened.title}"
    body = [*_opening(view), *_question(view, "The question", is_named=title != example_title(view))]
    if view.answers:
        body.append(element("h2", "The best answers" if len(view.answers) > 1 else "The answer"))
    if view.answers and (view.shows_overview or view.inspect.expanded):
        body.append(
            f"<article><h3>As shown in the app</h3>{markup.figure(shown_picture(view), 940, 520)}</article>"
        )
    for index in sorted({*range(min(PICTURED, len(view.answers))), *([view.selected] * bool(view.answers))}):
        body.append(_finding(view, index))
    name, table = tables.main_table(view)
    for heading, rows in (tables.side_tables(view.result) | {name: table}).items():
        body += [element("h2", heading), markup.table(list(map(_for_reading, rows)))]
    return markup.document(title, [*body, *_closing(view)])


def as_case_report(view: View, asked: Sequence[tuple[View, Sequence[Star]]]) -> bytes:
    """The starred answers under the questions that found them, each of which has been asked again."""
    body = _opening(view)
    for number, (answered, stars) in enumerate(asked, 1):
        heading = f"Question {number}" if len(asked) > 1 else "The question"
        body += _question(answered, heading) if answered.call else [element("h2", heading)]
        places = {answer_key(one, answered.settings): at for at, one in enumerate(answered.answers)}
        body += [
            _finding(answered, places[star["key"]]) if star["key"] in places else _lost(answered, star)
            for star in stars
        ]
    return markup.document(view.case.title or f"Findings in {view.opened.title}", [*body, *_closing(view)])


def _opening(view: View) -> list[str]:
    made = f"{view.opened.title}. Made with Graphlode on {datetime.now(UTC):%Y-%m-%d}."
    return [element("p", made, "muted"), element("p", view.case.note, "note")]


def _closing(view: View) -> list[str]:
    about, info, time = view.network.about, view.opened.info, view.time
    facts = {
        "Network": view.opened.title,
        "Size": f"{info['nodes']:,} nodes and {info['edges']:,} edges, from {info['edge_rows']:,} rows",
    }
    if time and time["first"] is not None and time["last"] is not None:
        first, last = time_text(as_moment(time["first"])), time_text(as_moment(time["last"]))
        facts["Times"] = f"{time['column']}, from {first} to {last}" + " (UTC)" * (not view.counts_steps)
    if about:
        facts |= {
            "About": about.description.replace("`", ""),
            "Weights": about.weights,
            "Credit": about.credit,
        }
    else:
        facts |= {"How it was read": " ".join(info["notes"]), "Warnings": " ".join(info["warnings"])}
    facts["Dismissed"] = f"{len(view.case.dismissed):,} of the matches that were looked at" * bool(
        view.case.dismissed
    )
    return [element("h2", "The data"), markup.facts(facts)]


def _question(view: View, heading: str, is_named: bool = True) -> list[str]:
    told = describe_query(view)
    facts = {"Asked": example_title(view) or "" if is_named else "", "Mode": told["Mode"]}
    facts |= {"Pattern": view.drawn or ""} if view.mode.uses_pattern else {"Entities": told["Entities"]}
    facts["Settings"] = settings_in_words(view)
    if view.mode.uses_pattern:
        facts["Excluded"] = ", ".join(parts.entity_name(view.network, id) for id in view.case.excluded)
    facts |= {name: told[name] for name in ("Score", "Ranked", "Complete", "Note") if name in told}
    picture = None
    if view.mode.uses_pattern:
        picture = pattern_picture(
            parse_pattern(view.drawn or ""), view.looks, view.positions, view.settings.in_order
        )
    elif isinstance(view.result, LikeResult):
        picture = group_picture(view, view.result.example)
    drawn = markup.figure(picture, 460, 300) if picture else ""
    return [element("h2", heading), f'<div class="question">{drawn}{markup.facts(facts)}</div>']


def _finding(view: View, index: int) -> str:
    answer, card = view.answers[index], view.mode.card(view, index)
    picture = Evidence(view).on(view.mode.picture(view, index), answer if isinstance(answer, Match) else None)
    body = [
        element("h3", f"No. {index + 1:,}, score {card.score}" if card.score else "How they are connected"),
        element("p", card.note, "muted"),
        element("p", view.case.notes.get(answer_key(answer, view.settings), ""), "note"),
        markup.figure(picture, *((940, 520) if len(picture.nodes) > 6 else (760, 360))),
    ]
    if view.time and rows_of_answer(view, answer):
        names, lanes, summary = timeline(view, answer, picture, "light")
        body += [f'<div class="timeline">{names}{lanes}</div>', element("p", summary, "muted")]
    body += [markup.table(rows) for rows in _evidence(picture, answer) if rows]
    return f"<article>{''.join(body)}</article>"


def _evidence(picture: Picture, answer: Any) -> Iterator[tables.Table]:
    def values(facts: Sequence[Fact]) -> tables.Row:
        return {name: Met(text) if met else text for name, text, met in facts}

    names, found = {node.key: node.name for node in picture.nodes}, by_key(answer.edges)
    yield [
        {
            "From" if edge.directed else "Between": names[edge.source],
            "To" if edge.directed else "And": names[edge.target],
            "Relation": edge.label,
            "Weight": Met(own.weight) if edge.weight_met else own.weight,
            "Ranked value": own.measure,
            "Total of" if own.time is None else "Time": Met(edge.time) if edge.time_met else edge.time,
        }
        | values(edge.facts)
        for edge in picture.edges
        if (own := found.get(edge.key))
    ]
    if any(node.facts or node.key != node.name for node in picture.nodes):
        yield [
            {"Entity": node.name, "Type": node.type, "Id": node.key} | values(node.facts)
            for node in picture.nodes
        ]


def _lost(view: View, star: Star) -> str:
    cause = view.error or "Its question no longer finds it, so the data may have changed."
    note = element("p", view.case.notes.get(star["key"], ""), "note")
    return f"<article>{element('h3', star['names'])}{element('p', cause, 'muted')}{note}</article>"


def _for_reading(row: tables.Row) -> tables.Row:
    """A reader needs neither ids nor types, which the pictures give."""
    return {
        column.removesuffix(" name"): value
        for column, value in row.items()
        if not column.endswith((" id", " type")) and column not in ("source", "target")
    }
