"""The heading of the list, "Top 10 of 7,147", and what is said under it."""

import math
from typing import NamedTuple

from dash import html

from graphlode import Control, Table
from graphlode.dicts import Keywords
from graphlode.plurals import counted
from graphlode_app.page.case import answer_key
from graphlode_app.page.count_patterns import has_limit, showing_first_key, without_limit
from graphlode_app.page.counting import asking, figures
from graphlode_app.page.view import View
from graphlode_app.ui import widgets
from graphlode_app.ui.widgets import MAX_K, Children

COUNT_SECONDS = 2.0
_TIES_SOUGHT = 20


class _Ties(NamedTuple):
    unlisted: int
    is_all: bool


def heading_and_remarks(view: View) -> tuple[Children, list[Children]]:
    """The heading, or None while the mode's own says all that is known, and the remarks under it."""
    if not view.complete or _lists_all(view):
        return None, []
    network, text, options = view.network, asking.searched(view), asking.options(view)
    job = asking.beside(
        view,
        "total",
        COUNT_SECONDS,
        lambda timeout, control: network.count(text, **options, timeout=timeout, control=control),
    )
    table, shown = job.result, len(view.answers)
    if table is None:
        stop = asking.stop_link(view, "total")
        is_slow = job.running and (stop is not None or job.seconds > COUNT_SECONDS / 2)
        return None, [html.P(["Counting them all… ", stop], id="count-running")] if is_slow else []
    if table.complete and table.count == shown:
        return "The only match" if shown == 1 else f"All {shown:,} matches", []
    lead = f"{'Lowest' if view.match_settings.lowest else 'Top'} {shown:,}"
    total = html.Span(f" of {_total(table, shown)}", className="of-total")
    return [lead, total], [remark for remark in (_accuracy(table), _ties(view)) if remark]


def _is_limited(view: View) -> bool:
    return view.kept("is limited", lambda: has_limit(asking.searched(view)))


def _lists_all(view: View) -> bool:
    is_thinned = _is_limited(view) or view.match_settings.disjoint or view.case.dismissed
    return len(view.answers) < view.match_settings.k and not is_thinned


def _total(table: Table, shown: int) -> str:
    if table.complete:
        return figures.exact(table.count)
    if table.estimate is not None:
        return f"about {figures.rounded(table.estimate.mean)}"
    return f"at least {max(table.count, shown):,}"


def _accuracy(table: Table) -> Children:
    if table.complete:
        return (
            None if figures.exact(table.count) == f"{table.count:,}" else html.P(f"Exactly {table.count:,}.")
        )
    text = "The count ran out of time. "
    if table.estimate is not None:
        ends = dict.fromkeys(map(figures.rounded, (table.estimate.low, table.estimate.high)))
        text = f"An estimate, likely {' to '.join(ends)}. "
    return html.P([text, asking.lift_limit("Count exactly", "total")], id="count-accuracy")


def _ties(view: View) -> Children:
    """Searching a little further tells exactly whether the list was cut among equals."""
    network, last, shown = view.network, view.answers[-1].score, len(view.answers)
    text, dismissed, settings = asking.searched(view), view.case.dismissed, view.match_settings
    k = min(shown + len(dismissed) + _TIES_SOUGHT, MAX_K)
    keywords: Keywords = view.asked.keywords | {"k": k}

    def is_tied(value: object) -> bool:
        return isinstance(value, int | float) and math.isclose(value, last, rel_tol=1e-9)

    listed = view.of_result("tied", lambda: sum(is_tied(match.score) for match in view.answers))
    score = widgets.number(last)
    if k <= shown:
        return html.P(f"More matches may have the last score, {score}.") if listed > 1 else None

    def look(timeout: float | None, control: Control) -> _Ties | None:
        pattern = without_limit(text)
        keyed = showing_first_key(pattern)
        result = network.match(keyed or pattern, **keywords, timeout=timeout, control=control)
        if keyed and not any(is_tied(row[-1]) for row in result.rows):
            return None  # The list is in the order of a text or a time, so equal scores may lie anywhere.
        left = [one for one in result if not dismissed or answer_key(one, settings) not in dismissed]
        is_all = result.complete and (len(result) < k or not is_tied(result[-1].score))
        return _Ties(sum(is_tied(one.score) for one in left) - listed, is_all)

    ties = asking.beside(view, f"ties {shown} {dismissed}", 2 * COUNT_SECONDS, look).result
    if ties is None or ties.unlisted <= 0:
        return None
    others = counted(ties.unlisted, "more match has", "more matches have")
    said = f"{'' if ties.is_all else 'At least '}{others} the last score, {score}. "
    can_show = ties.is_all and shown == settings.k and not _is_limited(view)
    raise_k = widgets.put("match.k", shown + ties.unlisted)
    show = asking.link("Show", raise_k, title="Raise K to list them too")
    return html.P([said, show] if can_show else said, id="count-ties")
