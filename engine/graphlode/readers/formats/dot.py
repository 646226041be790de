"""Graphviz's DOT language. Drawing instructions are passed over, and subgraphs are flattened.

The grammar is that of the language's manual, run by lark. pydot reads some hundreds of edges a second, and
takes minutes over a dozen nested braces.
"""

import re
from functools import cache
from itertools import pairwise, product
from typing import Any

from lark import Lark, Token, Tree, UnexpectedInput

from graphlode.dicts import Cells
from graphlode.errors import DataError
from graphlode.readers import limits
from graphlode.readers.bytes.decoding import decoded
from graphlode.readers.bytes.files import File
from graphlode.readers.formats.common.format import Format
from graphlode.readers.formats.common.records import GraphRecords
from graphlode.readers.options import ReadOptions
from graphlode.readers.sheet import Sheet, shown

_GRAMMAR = r"""
start: [STRICT] (GRAPH | DIGRAPH) [id] block
block: "{" (_statement ";"?)* "}"
_statement: chain | defaults | pair
chain: _end (ARROW _end)* attributes?
_end: nodes | subgraph
nodes: node ("," node)*
node: id (":" id)*
subgraph: ("subgraph"i id?)? block
defaults: (GRAPH | NODE | EDGE) attributes
attributes: ("[" (pair (";" | ",")?)* "]")+
pair: id "=" id
id: NAME | NUMERAL | HTML | QUOTED ("+" QUOTED)*
STRICT: "strict"i
GRAPH: "graph"i
DIGRAPH: "digraph"i
NODE: "node"i
EDGE: "edge"i
ARROW.2: "->" | "--"
NAME: /[A-Za-z_\x80-\U0010ffff][\w\x80-\U0010ffff]*/
NUMERAL: /-?(?:\.[0-9]+|[0-9]+(?:\.[0-9]*)?)(?![A-Za-z_])/
QUOTED: /"(?:[^"\\]|\\.)*+"/s
HTML: /<(?:[^<>]|<[^<>]*+>)*+>/
%ignore /[ \t\r\n\f]+/
%ignore /(?:\/\/|#)[^\n]*/
%ignore /\/\*.*?\*\//s
"""
_DRAWING = re.compile(
    r"_.*|(?:font|arrow|label|head|tail).+|.*color|.*_?lp|shape|style|pos|width|height|penwidth|fixedsize|margin|"
    r"peripheries|constraint|minlen|lhead|ltail|rects|sides|regular|orientation|tooltip|image|decorate|dir"
)
Values = dict[str, str]


@cache
def _parser() -> Lark:
    return Lark(_GRAMMAR, parser="lalr", lexer="basic")


def read_dot(file: File, options: ReadOptions) -> list[Sheet]:
    records = GraphRecords(file.name)
    file.check_size(limits.DOT_BYTES, "the format dot")
    text = decoded(file, options.encoding, records.report).read()
    try:
        tree: Any = _parser().parse(text)
    except UnexpectedInput as error:
        at = error.pos_in_stream or 0
        ended = getattr(getattr(error, "token", None), "type", "") == "$END"
        cause = "the file ends too early" if ended else f"{shown(text[at : at + 30])} cannot stand here"
        raise DataError(f"{file.name}, line {error.line}: the DOT is broken: {cause}.") from None
    strict, kind, _, block = tree.children
    walk = _Walk(file, directed=kind.type == "DIGRAPH", strict=strict is not None)
    walk.block(block, {"NODE": {}, "EDGE": {}}, 1)
    for node, (line, values) in walk.nodes.items():
        label = values.get("label", "").replace("\\N", node)
        records.add_node(
            line, node, _meant(values) | {"label": re.sub(r"\\[nlr]", " ", label).strip() or None}
        )
    for line, source, target, values in walk.edges:
        records.add_edge(line, source, target, walk.directed and values.get("dir") != "none", _meant(values))
    records.nodes.kinds["label"] = "text"
    return records.sheets(typed=False)


def _meant(values: Values) -> Cells:
    return {name: value for name, value in values.items() if not _DRAWING.fullmatch(name)}


def _text(name: Tree[Token]) -> str:
    tokens: list[Any] = name.children
    if tokens[0].type == "HTML":
        return " ".join(re.sub("<[^<>]*>", " ", tokens[0][1:-1]).split())
    if tokens[0].type == "QUOTED":
        return "".join(token[1:-1] for token in tokens).replace("\\\n", "").replace('\\"', '"')
    return str(tokens[0])


def _values(attributes: Any) -> Values:
    return {_text(pair.children[0]): _text(pair.children[1]) for pair in attributes.children}


class _Walk:
    def __init__(self, file: File, *, directed: bool, strict: bool) -> None:
        self.nodes: dict[str, tuple[int, Values]] = {}
        self.edges: list[tuple[int, str, str, Values]] = []
        self.directed = directed
        self._file, self._strict = file, strict
        self._by_ends: dict[tuple[str, ...], Values] = {}

    def block(self, block: Any, defaults: dict[str, Values], depth: int) -> list[str]:
        """The nodes that it names. Defaults hold from where they stand to the end of their block."""
        limits.check_nesting(depth, self._file.name)
        defaults = dict(defaults)
        named: dict[str, None] = {}
        for number, statement in enumerate(block.children, 1):
            if not number % 2**14:
                self._file.checkpoint()
            if statement.data == "chain":
                named |= dict.fromkeys(self._chain(statement.children, defaults, depth))
            elif statement.data == "defaults" and (owner := statement.children[0].type) in defaults:
                defaults[owner] = defaults[owner] | _values(statement.children[1])
        return list(named)

    def _chain(self, parts: list[Any], defaults: dict[str, Values], depth: int) -> list[str]:
        values = _values(parts.pop()) if parts[-1].data == "attributes" else {}
        ends = [self._end(end, defaults, depth) for end in parts[::2]]
        if len(ends) == 1 and parts[0].data == "nodes":
            for node in ends[0]:
                self.nodes[node][1].update(values)
        for arrow, (sources, targets) in zip(parts[1::2], pairwise(ends), strict=True):
            place = f"{self._file.name}, line {arrow.line}"
            if (arrow == "->") != self.directed:
                raise DataError(f"{place}: the edges of a digraph are written ->, and those of a graph --.")
            if len(self.edges) + len(sources) * len(targets) > limits.DOT_EDGES:
                raise DataError(
                    f"{place}: it makes more than {limits.DOT_EDGES:,} edges, which is the limit."
                )
            for source, target in product(sources, targets):
                self._edge(arrow.line, source, target, defaults["EDGE"], values)
        return [node for end in ends for node in end]

    def _end(self, end: Any, defaults: dict[str, Values], depth: int) -> list[str]:
        if end.data == "subgraph":
            return self.block(end.children[-1], defaults, depth + 1)
        names = [node.children[0] for node in end.children]
        for name in names:
            self.nodes.setdefault(_text(name), (name.children[0].line, dict(defaults["NODE"])))
        return list(map(_text, names))

    def _edge(self, line: int, source: str, target: str, defaults: Values, values: Values) -> None:
        """A strict graph has one edge between two nodes, which later statements only describe."""
        own = defaults | values
        if self._strict:
            ends = (source, target) if self.directed else tuple(sorted((source, target)))
            if (earlier := self._by_ends.setdefault(ends, own)) is not own:
                earlier.update(values)
                return
        self.edges.append((line, source, target, own))


FORMAT = Format(
    "DOT",
    read_dot,
    start=r"(?i)(?:/\*(?s:.*?)\*/\s*+|//.*+\s*+)*+"
    r"""(?:strict\s+)?(?:di)?graph(?:\s+\w+|\s*"[^"]*")?\s*\{""",
    suffixes=(".dot", ".gv"),
)
