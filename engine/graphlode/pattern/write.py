"""From a Pattern to the text that reads back as the same Pattern."""

from graphlode.pattern.model import And, HasEdge, Or, Pattern, PatternEdge, Projection
from graphlode.pattern.write_expressions import (
    expression_text,
    link_text,
    name_text,
    node_text,
    variable_text,
)

__all__ = ["clause_text", "condition_text", "edge_text", "node_text", "pattern_text"]

condition_text = expression_text


def pattern_text(pattern: Pattern) -> str:
    """Write a pattern as a person would type it.

    Parameters
    ----------
    pattern
        Any pattern, finished or not.

    Returns
    -------
    str
        Text that `parse_pattern` gives back whole, with its nodes and edges in the same order.

    Examples
    --------
    >>> from graphlode import parse_pattern
    >>> pattern_text(parse_pattern("MATCH (a:A)--(b), (c)-->(b) where 3 < c.size"))
    '(a:A)--(b)<--(c) WHERE c.size > 3'
    """
    text = ", ".join(_Chains(pattern).written())
    if pattern.conditions:
        lone_or = len(pattern.conditions) == 1 and isinstance(pattern.conditions[0], Or)
        text += f" WHERE {expression_text(pattern.conditions[0] if lone_or else And(pattern.conditions))}"
    if pattern.grouping:
        text += f" {clause_text('WITH', pattern.grouping)}"
    if pattern.returns:
        returned = clause_text("RETURN", pattern.returns)
        # After WITH, a bare ORDER BY or LIMIT would be read as a part of it.
        text += (
            returned.removeprefix("RETURN *")
            if not (pattern.returns.columns or pattern.grouping)
            else f" {returned}"
        )
    return text


def clause_text(keyword: str, clause: Projection) -> str:
    columns = ", ".join(
        expression_text(column.expression) + (f" AS {name_text(column.name)}" if column.name else "")
        for column in clause.columns
    )
    text = f"{keyword} {'DISTINCT ' * clause.distinct}{columns or '*'}"
    if clause.order:
        keys = (expression_text(key.expression) + " DESC" * key.descending for key in clause.order)
        text += f" ORDER BY {', '.join(keys)}"
    if clause.limit is not None:
        text += f" LIMIT {clause.limit}"
    return text if clause.where is None else f"{text} WHERE {expression_text(clause.where)}"


def edge_text(edge: PatternEdge | HasEdge) -> str:
    if isinstance(edge, HasEdge):
        return expression_text(edge)
    first, last = map(variable_text, edge.ends)
    return f"({first}){link_text(edge, backward=edge.backward)}({last})"


class _Chains:
    """Edges in their order, chained where they meet. A node stands alone only to keep the nodes' order."""

    def __init__(self, pattern: Pattern) -> None:
        self.pattern = pattern
        self.order = {node.variable: position for position, node in enumerate(pattern.nodes)}
        self.chains: list[str] = []
        self.mentioned = 0
        self.tail: str | None = None
        """The node at which the last chain can go on."""

    def written(self) -> list[str]:
        edges, paths = self.pattern.edges, self.pattern.paths
        for position, edge in enumerate(edges):
            if edge.path is None and not edge.shortest:
                self.add_edge(edge)
            elif edge.path is None:
                self.add_path([edge])
            elif paths[edge.path][0] == position:
                self.add_path([edges[member] for member in paths[edge.path]])
        return self.chains + [node_text(node) for node in self.pattern.nodes[self.mentioned :]]

    def in_turn(self, *variables: str) -> bool:
        new = [self.order[name] for name in dict.fromkeys(variables) if self.order[name] >= self.mentioned]
        return new == list(range(self.mentioned, self.mentioned + len(new)))

    def mention(self, variable: str) -> str:
        if self.order[variable] < self.mentioned:
            return f"({variable_text(variable)})"
        self.mentioned += 1
        return node_text(self.pattern.nodes[self.order[variable]])

    def add_next_node(self) -> None:
        self.tail = self.pattern.nodes[self.mentioned].variable
        self.chains.append(self.mention(self.tail))

    def add_edge(self, edge: PatternEdge) -> None:
        # Only a single arrow can be turned round without changing the edge.
        ways = [edge.ends, edge.ends[::-1]][: 1 + (edge.directed and not edge.steps)]
        while not (possible := [way for way in ways if self.in_turn(*way)]):
            self.add_next_node()
        left, right = next((way for way in possible if way[0] == self.tail), possible[0])
        if left != self.tail:
            self.chains.append(self.mention(left))
        backward = edge.backward or left != edge.source
        self.chains[-1] += link_text(edge, backward=backward) + self.mention(right)
        self.tail = right

    def add_path(self, edges: list[PatternEdge]) -> None:
        first = edges[0]
        while not self.in_turn(first.ends[0], *(edge.ends[1] for edge in edges)):
            self.add_next_node()
        chain = self.mention(first.ends[0])
        for edge in edges:
            chain += link_text(edge, backward=edge.backward) + self.mention(edge.ends[1])
        if first.shortest:
            chain = f"{'allShortestPaths' if first.shortest == 'all' else 'shortestPath'}({chain})"
        self.chains.append(f"{variable_text(first.path)} = {chain}" if first.path else chain)
        self.tail = None
