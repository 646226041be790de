"""A typed query's groups, as a table under a bar chart."""

from functools import partial

import polars as pl
from dash import html

from graphlode import Control, Network, Pattern, Table, parse_pattern
from graphlode.pattern.model import Variable
from graphlode.plurals import counted
from graphlode_app.page.count_patterns import count_options
from graphlode_app.page.counting import asking
from graphlode_app.page.counting.group_bars import Bars, bar_chart, bars_of
from graphlode_app.page.feature import Panels
from graphlode_app.page.parts import name_and_id
from graphlode_app.page.table.grid import grid
from graphlode_app.page.table.sheet import Column, Sheet, cell_text
from graphlode_app.page.view import View
from graphlode_app.ui import widgets


def group_panels(view: View) -> Panels:
    assert view.pattern is not None
    network, text, options = view.network, view.pattern, count_options(view.asked.keywords)

    def work(timeout: float | None, control: Control) -> tuple[Table, Sheet, Bars | None]:
        table = network.count(text, **options, estimate=False, timeout=timeout, control=control)
        pattern = parse_pattern(text)
        sheet = _sheet(network, pattern, table.to_polars())
        return table, sheet, bars_of(pattern, sheet)

    job = asking.beside(view, text, asking.SECONDS, work)
    if job.result is None:
        body, status = [asking.unfinished(view, text, job)], "Counting…" if job.running else "No groups"
        return {"status": status, "table": html.Div(body, id="groups"), "pager": None}
    table, sheet, bars = job.result
    total = counted(table.count, "match", "matches")
    heading = [
        counted(len(sheet), "group"),
        html.Span(f" from {'' if table.complete else 'at least '}{total}", className="of-total"),
    ]
    body = [
        *(
            widgets.notice(warning, kind="warning")
            for warning in table.warnings
            if warning not in view.result.warnings
        ),
        None if table.complete else asking.partial_note(text),
        bars and bar_chart(view, bars),
        grid(view, sheet) if len(sheet) else html.P("No group meets the query's conditions."),
    ]
    panels: Panels = {"status": heading, "table": html.Div(body, id="groups"), "pager": None}
    if table.events != view.result.events:
        panels["basis"] = f"Grouping single rows, since {table.events_column} differs within an edge."
    return panels


def _sheet(network: Network, pattern: Pattern, frame: pl.DataFrame) -> Sheet:
    clause = pattern.returns if pattern.returns and pattern.returns.columns else pattern.grouping
    nodes = {Variable(node.variable) for node in pattern.nodes}
    written = clause.columns if clause else ()
    of_nodes = [place for place, column in enumerate(written) if column.expression in nodes]
    columns = [
        Column(values.name, values, text=partial(_node_text, network) if place in of_nodes else cell_text)
        for place, values in enumerate(frame)
    ]
    return Sheet("groups", columns, columns[of_nodes[0]].values if of_nodes else None)


def _node_text(network: Network, id: object) -> str:
    return name_and_id(network, id) if isinstance(id, str) else cell_text(id)
