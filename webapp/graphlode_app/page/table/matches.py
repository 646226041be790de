"""The listed matches as a sheet: a row for each."""

from collections.abc import Iterator, Sequence

from graphlode import Edge, Match
from graphlode_app.page.columns import by_pattern_edge, node_titles, result_edge_titles
from graphlode_app.page.evidence import evidence_columns
from graphlode_app.page.table.sheet import Column, Sheet, cell_text
from graphlode_app.page.view import View


def match_sheet(view: View) -> Sheet:
    """The first columns keep their places, since a link names the sorted one by its place."""
    matches: Sequence[Match] = view.answers
    result, nodes = view.result, node_titles(view.result)
    is_free = not result.columns  # A RETURN has chosen the columns.
    by_match = [by_pattern_edge(result.pattern, match) for match in matches]
    edges = list(zip(result_edge_titles(result), zip(*by_match, strict=True), strict=True))
    columns = [
        Column.of("Rank", range(1, len(matches) + 1)),
        Column.of("Score", [match.score for match in matches], "score" not in result.columns),
        *(
            Column.of(title, [one.names.get(name) for one in matches], is_free)
            for name, title in nodes.items()
        ),
        *(Column.of(title, _facts(found, "weight"), is_free, _weight_text) for title, found in edges),
        *(Column.of(title, [row[at] for row in result.rows]) for at, title in enumerate(result.columns)),
        *_of_paths(view, [title for title, _ in edges], is_free),
        *(
            Column.of(f"{title} {fact.replace('_', ' ')}", values, is_free and fact in ("measure", "time"))
            for fact in ("measure", "time", "end_time", "label", *(["rows"] if view.repeats else []))
            for title, found in edges
            for values in [_facts(found, fact)]
            if any(value is not None for value in values)
        ),
        *(Column.of(title, values) for title, values in evidence_columns(view).items()),
        *(
            Column.of(f"{title} id", [one.nodes.get(name) for one in matches], False)
            for name, title in nodes.items()
        ),
    ]
    return Sheet("matches", columns)


def _facts(edges: Sequence[Edge | None], name: str) -> list[object]:
    return [getattr(edge, name, None) for edge in edges]


def _weight_text(weight: object) -> str:
    return "missing" if weight is None else cell_text(weight)


def _of_paths(view: View, titles: Sequence[str], shown: bool) -> Iterator[Column]:
    for place, edge in enumerate(view.result.pattern.edges):
        if edge.steps:
            passed = [[node.name for node in one.inner if node.position == place] for one in view.answers]
            yield Column.of(f"{titles[place]} via", passed, shown)
