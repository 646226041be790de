"""RDF as a network: a triple between two resources is an edge, and one with a literal is an attribute."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from graphlode.dicts import Cells
from graphlode.plurals import counted
from graphlode.readers.formats.common.records import GraphRecords
from graphlode.readers.sheet import Sheet

_RDF_TYPE = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type"


class Triple(NamedTuple):
    position: int
    subject: str
    predicate: str
    value: str
    language: str | None
    """None if the value is a resource. A literal without a language has ""."""


def triple_sheets(triples: Iterable[Triple], records: GraphRecords) -> list[Sheet]:
    links: dict[tuple[str, str, str], int] = {}
    literals: dict[str, dict[str, dict[str, str]]] = {}
    first_lines: dict[str, int] = {}
    repeats = 0
    for line, subject, predicate, value, language in triples:
        first_lines.setdefault(subject, line)
        if language is None:
            first_lines.setdefault(value, line)
            repeats += links.setdefault((subject, predicate, value), line) != line
        else:
            literals.setdefault(subject, {}).setdefault(predicate, {})[value] = language
    message = f"{records.name}: {counted(repeats, 'repeated triple')} left out, since RDF states a fact once."
    records.report.count("repeated_triples", repeats, message)

    labels = _short_names(predicate for _, predicate, _ in links)
    types: dict[str, str] = {}
    for (subject, predicate, target), line in links.items():
        records.add_edge(line, subject, target, True, {"predicate": labels[predicate]})
        if predicate == _RDF_TYPE:
            types.setdefault(subject, _local_name(target))
    columns = _short_names(predicate for values in literals.values() for predicate in values)
    for node, line in first_lines.items():
        values = {columns[predicate]: texts for predicate, texts in literals.get(node, {}).items()}
        attributes: Cells = {"name": _name(node, values), "node type": types.get(node)}
        for column, texts in values.items():
            if column != "name":
                attributes[column] = list(texts) if len(texts) > 1 else next(iter(texts))
        records.add_node(line, node, attributes)
    records.edges.fixed = {"label": "predicate"} if links else {}
    return records.sheets(typed=False)


def _local_name(iri: str) -> str:
    return iri.rstrip("/#").rpartition("#")[2].rpartition("/")[2] or iri


def _short_names(iris: Iterable[str]) -> dict[str, str]:
    """Each IRI's last part, or the whole IRI where two share their last part."""
    local = {iri: _local_name(iri) for iri in dict.fromkeys(iris)}
    uses = Counter(local.values())
    return {iri: name if uses[name] == 1 else iri for iri, name in local.items()}


def _name(node: str, values: dict[str, dict[str, str]]) -> str:
    """Its label, in English if there is a choice."""
    for column in ("name", "label", "prefLabel", "title"):
        if texts := values.get(column):
            return min(texts, key=lambda text: texts[text].partition("-")[0] not in ("", "en"))
    return _local_name(node)
