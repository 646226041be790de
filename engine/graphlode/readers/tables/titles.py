"""Types and labels that stand in the names of files, worksheets or database tables."""

import re
from collections.abc import Sequence
from os.path import commonprefix
from typing import Literal

import polars as pl

from graphlode.network.tables import DEFAULT_TYPE
from graphlode.readers.options import ReadOptions
from graphlode.readers.sheet import spread_sample
from graphlode.readers.tables import headers
from graphlode.readers.tables.part import Part
from graphlode.readers.tables.sides import side_of
from graphlode.readers.tables.typed_ids import ENDS

_SAYS_NOTHING = re.compile(
    r"(?i)(?:nodes?|vertices|vertex|nodelist|edges?|edgelist|rels?|relationships?|links?|data|export|table|file|"
    r"sheet|part|chunk|shard|batch|page|header|copy|final|new|old|train|test|valid|dev|day|week|month|"
    r"jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t|tember)?|"
    r"oct(?:ober)?|nov(?:ember)?|dec(?:ember)?|(?:mon|tues|wednes|thurs|fri|satur|sun)day|)[0-9]*|[a-z][0-9]+"
)
_Read = tuple[Part, ReadOptions]


def apply_titles(tables: Sequence[_Read]) -> None:
    """Where several tables differ in nothing but their names, the names tell their rows apart."""
    titled = [(part, options) for part, options in tables if part.sheet.title]
    node_tables = [(part, options) for part, options in titled if part.edges is None and _height(part)]
    edge_parts = [part for part, _ in tables if part.edges is not None and _height(part)]
    _types_from_headers(edge_parts)
    types = _name_types(node_tables, edge_parts)
    edge_tables = [(part, options) for part, options in titled if part in edge_parts]
    _name_labels(edge_tables, types)


def _height(part: Part) -> int:
    return part.sheet.frame.height


def singular(name: str) -> str:
    """A stem that a word shares with its plural."""
    key = headers.key(name).replace("people", "person")
    return re.sub(r"(?:ies|ie|y|es|e|(?<!s)s)$", "", key)


def _trimmed(title: str) -> str:
    """`nodes_person_0_0` is `person`. Numbers and months only mark the parts of one table."""
    pieces = re.split(r"([\W_]+)", title)
    telling = [at for at in range(0, len(pieces), 2) if not _SAYS_NOTHING.fullmatch(pieces[at])]
    name = "".join(pieces[telling[0] : telling[-1] + 1]) if telling else ""
    return name if len(name) > 1 else ""


def _tokens(part: Part) -> list[str]:
    return re.split(r"[\W_]+", _trimmed(part.sheet.title or ""))


def _own_names(parts: Sequence[Part]) -> list[str]:
    """The titles, if they differ, without a shared start such as that of `case.nodes.Person`."""
    titles = [(part.sheet.title or "").split(".") for part in parts]
    start = len(commonprefix(titles)) if titles else 0
    names = [_trimmed(".".join(title[start:])) for title in titles]
    return names if len(set(names)) > 1 else [""] * len(parts)


def _declared_type(column: str) -> str | None:
    found = re.fullmatch(r"([A-Z]\w*)\.id(?: \(\d+\)|\.1)?", column)
    return found[1] if found and not side_of(found[1]) else None


def _types_from_headers(parts: Sequence[Part]) -> None:
    """The LDBC layout heads an end `Person.id`."""
    for part in parts:
        guessed = part.sheet.guessed
        names = [_declared_type(column or "") for column in (guessed.get("source"), guessed.get("target"))]
        if all(names):
            for end, name in zip(ENDS, names, strict=True):
                _set_end_type(part, end, name)


def _set_end_type(part: Part, end: str, name: str | None) -> None:
    assert part.edges is not None
    if name and f"{end}_type" not in part.edges:
        part.edges = part.edges.with_columns(pl.lit(name).alias(f"{end}_type"))


def _name_types(tables: Sequence[_Read], edge_parts: Sequence[Part]) -> list[str]:
    declared = {
        singular(name): name
        for part in edge_parts
        for end in ENDS
        if part.edges is not None and f"{end}_type" in part.edges
        for name in spread_sample(part.edges[f"{end}_type"], 50).unique()
    }
    ids: dict[str, list[pl.Series]] = {}
    chosen: list[tuple[Part, str]] = []
    for (part, options), name in zip(tables, _own_names([part for part, _ in tables]), strict=True):
        assert part.nodes is not None
        name = declared.get(singular(name or "_".join(_tokens(part))), name)
        if name and options.node_type is None and not {"type", "space"} & set(part.nodes.columns):
            ids.setdefault(name, []).append(part.nodes["id"])
            chosen.append((part, name))
    spaces = {name: pl.concat(columns).unique() for name, columns in ids.items()}
    if not spaces:
        return []
    shared = not pl.concat(spaces.values()).is_unique().all()
    if shared:
        ends = [(part, end, _type_of_end(part, end, spaces)) for part in edge_parts for end in ENDS]
        if not all(name for _, _, name in ends):
            chosen[0][0].sheet.warn(
                "it shares ids with another node table, and the edges do not show which they mean, so they "
                "are read as one. If they differ, say --type-name, --source-type and --target-type."
            )
            return []
        for part, end, found in ends:
            _set_end_type(part, end, found)
    for part, name in chosen:
        assert part.nodes is not None
        part.sheet.note(f"its nodes have the type {name!r}, from its name; --type-name gives another.")
        part.sheet.guessed["type_name"] = name
        # A pattern that was written when these nodes had no type still fits them.
        part.nodes = part.nodes.with_columns(type=pl.lit(name), labels=pl.lit([DEFAULT_TYPE]))
        if shared or declared:
            part.nodes = part.nodes.with_columns(space=pl.lit(name))
    return list(spaces)


def _type_of_end(part: Part, end: Literal["source", "target"], spaces: dict[str, pl.Series]) -> str | None:
    """By the column's name, by the table's, or by being the only type that has all its ids."""
    assert part.edges is not None
    if f"{end}_type" in part.edges:
        return DEFAULT_TYPE  # It has its own, which stays.
    by_stem = {singular(name): name for name in spaces}
    words = headers.words(part.sheet.guessed.get(end) or "")
    words = [word for word in words if not headers.is_key(word)]
    stems = ["".join(words).removesuffix("id"), *reversed(words)]
    if named := [by_stem[singular(stem)] for stem in stems if singular(stem) in by_stem]:
        return named[0]
    tokens = [by_stem.get(singular(token)) for token in _tokens(part)]
    if len(tokens) > 1 and tokens[0] and tokens[-1]:
        return tokens[0] if end == "source" else tokens[-1]
    used = spread_sample(part.edges[end])
    holding = [name for name, ids in spaces.items() if used.is_in(ids.implode()).all()]
    return holding[0] if len(holding) == 1 else None


def _name_labels(tables: Sequence[_Read], types: Sequence[str]) -> None:
    stems = set(map(singular, types))
    for (part, options), name in zip(tables, _own_names([part for part, _ in tables]), strict=True):
        assert part.edges is not None
        tokens = _tokens(part)
        if len(tokens) > 2 and {singular(tokens[0]), singular(tokens[-1])} <= stems:
            name = "_".join(tokens[1:-1])  # person_knows_person
        if name and options.label is None and "label" not in part.edges:
            part.sheet.note(f"its edges have the label {name!r}, from its name; --label none leaves it off.")
            part.sheet.guessed["label_name"] = name
            part.edges = part.edges.with_columns(label=pl.lit(name))
