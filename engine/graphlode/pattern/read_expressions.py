"""From the syntax tree of an expression to the expression."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from lark import Token

from graphlode.pattern.advice import NO_NULL
from graphlode.pattern.check import MAX_DEPTH, TOO_DEEP
from graphlode.pattern.grammar import Syntax, name_of, names_of, rule_of
from graphlode.pattern.links import Chain, nest
from graphlode.pattern.model import (
    Aggregate,
    Arithmetic,
    Call,
    Comparison,
    Count,
    Exists,
    Expression,
    HasEdge,
    HasType,
    In,
    IsNull,
    Not,
    Or,
    PatternEdge,
    PatternNode,
    Property,
    Quantifier,
    TimePart,
    Value,
    Variable,
)
from graphlode.pattern.read_tokens import TokenReader
from graphlode.pattern.tree import all_of

_MIRRORED: dict[str, Any] = {"=": "=", "<>": "<>", "<": ">", "<=": ">=", ">": "<", ">=": "<="}


class ExpressionReader(TokenReader):
    """Each rule of the grammar is read by the method `read_` and its name."""

    def __init__(self, text: str, start: str) -> None:
        super().__init__(text, start)
        self.nodes: dict[str, PatternNode] = {}
        self.scope: frozenset[str] = frozenset()
        """The variables known here. Any other node inside `EXISTS { ... }` is that test's own."""
        self.depth = 0

    def expression(self, tree: Syntax) -> Expression:
        while rule_of(tree) == "group":
            tree = tree.children[1]
        if isinstance(tree, Token):
            return self.constant(tree)
        if self.depth > MAX_DEPTH:
            raise self.error(tree, TOO_DEEP)
        self.depth += 1
        read: Expression = getattr(self, f"read_{tree.data}")(tree)
        self.depth -= 1
        return self.at(tree, read)

    def condition(self, tree: Syntax) -> Expression:
        read = self.expression(tree)
        return self.at(tree, Comparison(read, "=", True)) if isinstance(read, Property) else read

    def conjuncts(self, tree: Syntax) -> list[Expression]:
        """The parts that AND joins outside any parentheses."""
        parts: list[Expression] = []
        for part in tree.children if rule_of(tree) == "all_of" else [tree]:
            if rule_of(part) == "comparison":
                parts += [self.at(part, read) for read in self.comparisons(part.children)]
            elif rule_of(part) == "links":
                parts += [self.at(part, read) for read in self.links(part)]
            else:
                parts.append(self.condition(part))
        return parts

    @contextmanager
    def knowing(self, *variables: str) -> Iterator[None]:
        outer, self.scope = self.scope, self.scope.union(variables)
        yield
        self.scope = outer

    def read_any_of(self, tree: Syntax) -> Expression:
        return Or(tuple(map(self.condition, tree.children)))

    def read_all_of(self, tree: Syntax) -> Expression:
        return all_of(self.conjuncts(tree))

    read_comparison = read_links = read_all_of

    def read_negated(self, tree: Syntax) -> Expression:
        return Not(self.condition(tree.children[0]))

    def read_missing(self, tree: Syntax) -> Expression:
        return IsNull(self.expression(tree.children[0]))

    def read_present(self, tree: Syntax) -> Expression:
        return Not(self.read_missing(tree))

    def read_has_type(self, tree: Syntax) -> Expression:
        name, types = tree.children
        return all_of(HasType(name_of(name), names_of(names)) for names in types.children)

    def read_membership(self, tree: Syntax) -> Expression:
        item, collection = self.expression(tree.children[0]), self.expression(tree.children[3])
        member: Expression = Comparison(collection, "CONTAINS", item)
        if isinstance(collection, Call) and collection.function == "list":
            values = tuple(value for value in collection.arguments if isinstance(value, Value))
            if len(values) == len(collection.arguments):
                member = In(item, values)
            else:
                equal = tuple(self.compared(item, "=", other) for other in collection.arguments)
                member = Or(equal) if len(equal) > 1 else equal[0]
        elif isinstance(collection, Value):
            raise self.error(tree.children[3], "a list goes in square brackets.")
        return Not(member) if tree.children[1] else member

    def comparisons(self, chain: list[Syntax]) -> Iterator[Expression]:
        operands = [self.expression(operand) for operand in chain[::2]]
        for place, left, sign, right in zip(chain[::2], operands, chain[1::2], operands[1:], strict=False):
            operator = " ".join(sign.upper().split()).replace("!=", "<>")
            if isinstance(left, Value) and isinstance(right, Value):
                raise self.error(place, f"{operator} needs an attribute on one side, as in a.name.")
            yield self.compared(left, operator, right)

    def compared(self, left: Expression, operator: Any, right: Expression) -> Expression:
        match left, operator, right:
            case Variable(one), "<>", Variable(other) if one in self.nodes and other in self.nodes:
                return Comparison(Property(one, "id"), operator, Property(other, "id"))
        if isinstance(left, Value) and operator in _MIRRORED:
            return Comparison(right, _MIRRORED[operator], left)
        return Comparison(left, operator, right)

    def read_sum(self, tree: Syntax) -> Expression:
        if len(tree.children) > 2 * MAX_DEPTH:
            raise self.error(tree, TOO_DEEP)
        total = self.expression(tree.children[0])
        for sign, operand in zip(tree.children[1::2], tree.children[2::2], strict=True):
            total = self.at(tree, Arithmetic(total, sign.value, self.expression(operand)))
        return total

    read_product = read_sum

    def read_negative(self, tree: Syntax) -> Expression:
        return Arithmetic(-1, "*", self.expression(tree.children[1]))

    def read_variable(self, tree: Syntax) -> Expression:
        if tree.children[0].lower() == "null" and tree.children[0] not in self.scope:
            raise self.error(tree, NO_NULL)
        return Variable(name_of(tree.children[0]))

    def read_property(self, tree: Syntax) -> Expression:
        owner, name = tree.children
        if rule_of(owner) == "variable":
            return Property(name_of(owner.children[0]), name_of(name))
        return TimePart(self.expression(owner), name_of(name))

    def read_own_property(self, tree: Syntax) -> Expression:
        owner, name = tree.children
        if rule_of(owner) != "variable":
            raise self.error(tree, 'only a node or an edge has columns, as in a["type"].')
        return Property(name_of(owner.children[0]), self.string(name), own=True)

    def read_list(self, tree: Syntax) -> Expression:
        return Call("list", tuple(map(self.expression, tree.children)))

    def read_call(self, tree: Syntax) -> Expression:
        written, distinct, *given = tree.children
        function, rules = written.lower(), [rule_of(argument) for argument in given]
        if rules in (["STRING"], ["map"]) and function in ("date", "datetime", "localdatetime"):
            return self.moment(function, given[0])
        if rules in (["STRING"], ["map"]) and function == "duration":
            return self.duration(given[0])
        if rules == ["STAR"] and function == "count" and not distinct:
            return Aggregate(function)
        if rules in (["STAR"], ["map"]):
            raise self.error(given[0], f"{written}() takes a value such as a.size.")
        arguments = tuple(map(self.expression, given))
        if distinct and len(arguments) != 1:
            raise self.error(tree, "DISTINCT takes one value, as in count(DISTINCT a).")
        if distinct:
            return Aggregate(function, arguments[0], distinct=True)
        if function == "exists" and len(arguments) == 1:
            return arguments[0] if rules == ["links"] else Not(IsNull(arguments[0]))
        if function == "size" and rules == ["links"]:
            return self.counted(given[0], arguments[0])
        return Call(str(written), arguments)

    def read_quantifier(self, tree: Syntax) -> Expression:
        kind, name, _, collection, where = tree.children
        items = self.expression(collection)
        with self.knowing(name_of(name)):
            return Quantifier(kind.lower(), name_of(name), items, self.condition(where.children[0]))

    def read_subquery(self, tree: Syntax) -> Expression:
        kind, chain, where = tree.children
        if len(chain.children) == 1:
            raise self.error(chain, f"{kind.upper()} needs an edge, as in {kind.upper()} {{ (a)-->() }}.")
        if kind.lower() == "exists":
            return all_of(self.links(chain, braced=True, where=where))
        return self.counted(chain, self.links(chain, braced=True, where=where, counting=True)[0])

    def counted(self, chain: Syntax, test: Expression) -> Count:
        if isinstance(test, HasEdge):
            test = Exists(PatternEdge(test.source, test.target, test.directed, test.labels))
        if len(chain.children) > 3 or not isinstance(test, Exists) or test.edge.steps:
            raise self.error(chain, "only single edges can be counted, as in COUNT { (a)-->() }.")
        return Count(test.edge, test.other, test.where)

    def links(
        self, tree: Syntax, *, braced: bool = False, where: Syntax = None, counting: bool = False
    ) -> list[Expression]:
        """The tests that a chain of edges in a condition stands for."""
        if len(tree.children) > MAX_DEPTH:
            raise self.error(tree, TOO_DEEP)
        chain, pending = Chain(), [where]
        ends = [self.linked_node(node, chain, pending, braced) for node in tree.children[::2]]
        if all(end in chain.own for end in ends):
            message = "an edge in a condition starts at one of the pattern's nodes, as in (a)-->()."
            raise self.error(tree, message)
        for edge, left, right in zip(tree.children[1::2], ends, ends[1:], strict=False):
            read, entries, inner = self.arrow(edge, left, right)
            if read.variable in self.scope:
                raise self.error(edge, f"{read.variable!r} is already in use. Give this edge another name.")
            if entries and entries.children:
                read = replace(read, variable=read.variable or next(self.fresh_edges))
                chain.conditions += self.equalities(read.variable or "", self.entries(entries))
            chain.edges.append(read)
            pending.append(inner)
        with self.knowing(*chain.own, *(edge.variable for edge in chain.edges if edge.variable)):
            for clause in filter(None, pending):
                chain.conditions += self.conjuncts(clause.children[0])
        return nest(chain, ends, counting=counting)

    def linked_node(self, node: Syntax, chain: Chain, pending: list[Syntax], braced: bool) -> str:
        _, name, types, entries, *where = node.children
        pending += where
        variable = name_of(name) if name else next(self.fresh_nodes)
        labels = [names_of(names) for names in types.children] if types else []
        values = self.entries(entries)
        if not name or (braced and variable not in self.scope and variable not in chain.own):
            pin = next((self.id(value) for key, value in values if key == "id"), None)
            chain.own[variable] = PatternNode(variable, labels.pop(0) if labels else (), pin)
            values = [(key, value) for key, value in values if key != "id"]
            if not name:
                chain.unnamed.add(variable)
        declared = set(self.nodes[variable].types) if variable in self.nodes else None
        chain.conditions += [HasType(variable, names) for names in labels if set(names) != declared]
        chain.conditions += self.equalities(variable, values)
        return variable

    def equalities(self, variable: str, entries: list[tuple[str, Syntax]]) -> list[Expression]:
        return [
            self.at(value, Comparison(self.at(value, Property(variable, key)), "=", self.expression(value)))
            for key, value in entries
        ]
