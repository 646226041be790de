"""Whether a table's two ends are one kind of thing or two, which only the user can settle."""

from collections.abc import Sequence

from graphlode.readers.sheet import shown
from graphlode.readers.tables import headers
from graphlode.readers.tables.part import Part
from graphlode.readers.tables.profiles import Profile
from graphlode.readers.tables.sides import kind_word, pairing
from graphlode.readers.tables.titles import singular
from graphlode.readers.tables.wide import type_title

_SAME_KIND = headers.vocabulary(
    """friend follower followee contact manager boss supervisor parent child neighbor neighbour peer other
    partner spouse referrer mentor reply related similar linked cites"""
)


def _unsettled_ends(part: Part) -> tuple[str, str] | None:
    """The two columns, unless they have types or are named as the ends of edges among equals are."""
    sheet, edges = part.sheet, part.edges
    source, target = sheet.guessed.get("source"), sheet.guessed.get("target")
    if edges is None or not sheet.named or "source" in sheet.fixed or source is None or target is None:
        return None
    paired = (
        headers.named_ends([source, target]) or pairing(source, target, ()) or pairing(target, source, ())
    )
    is_typed = {"source_type", "target_type"} & set(edges.columns)
    return None if paired or is_typed or headers.are_generic(sheet.frame.columns) else (source, target)


def _shared_id_message(part: Part, source: str, target: str) -> str | None:
    assert part.edges is not None
    start = part.edges.head(100_000)
    shared = start["source"].filter(start["source"].is_in(start["target"].implode()))
    if not (len(shared) and shared[0].isdigit()) or kind_word(source) == kind_word(target) != "":
        return None
    return (
        f"{shown(shared[0])} occurs under both {source!r} and {target!r}, and is read as one node. "
        "If they are different things, name their kinds with --source-type and --target-type."
    )


def warn_of_two_kinds(part: Part) -> None:
    """userID 2 and artistID 2 are not one node, but friendID 2 is a user."""
    if (ends := _unsettled_ends(part)) and (message := _shared_id_message(part, *ends)):
        part.sheet.warn(message)


def propose_types(part: Part, node_tables: Sequence[Part]) -> None:
    """userID and artistID are a User and an Artist, and userID and friendID are two Users."""
    sheet, columns = part.sheet, _unsettled_ends(part)
    if columns is None or "Node" in (names := [type_title(column) for column in columns]):
        return
    # A node table says more about types than a column's name can, unless it is named as a column is.
    for table in node_tables:
        typed = table.nodes is not None and "type" in table.nodes and "type_name" not in table.sheet.guessed
        if typed or singular(table.sheet.title or "") not in map(singular, names):
            return
    ends = [Profile(sheet, column) for column in columns]
    related = [bool(_SAME_KIND & set(end.words)) for end in ends]
    shared = len(ends[0].values & ends[1].values) / max(len(ends[0].values | ends[1].values), 1)
    if kind_word(columns[0]) == kind_word(columns[1]):
        names = [type_title(kind_word(columns[0]))] * 2
    elif any(related) or (shared > 0.02 and not ends[0].numeric) or names[1].endswith(names[0]):
        names = [names[related == [True, False]]] * 2
    warning = _shared_id_message(part, *columns)
    if warning:  # It comes back with its remedy.
        sheet.report.warnings.remove(f"{sheet.name}: {warning}")
    sheet.offer(
        warning or f"{columns[0]!r} and {columns[1]!r} may name the types of their nodes.",
        {
            f"Read them as {' and '.join(dict.fromkeys(names))} nodes": {
                "source_type": names[0],
                "target_type": names[1],
            }
        },
        warn=bool(warning),
        proposed=True,
    )
