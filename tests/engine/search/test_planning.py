"""Every plan gives the same answer, so no oracle notices when a slow one is chosen."""

import pytest

import graphlode
from graphlode.control import Deadline
from graphlode.query.shapes import shapes
from graphlode.search.effort import Effort
from graphlode.search.planning import Way
from graphlode.search.search import Search
from tests.paces import resolved

RING = "(a)-[e]->(b)-[f]->(c)-[g]->(a)"


@pytest.fixture(scope="module")
def payments():
    return graphlode.load("payments")


@pytest.mark.parametrize(
    ("text", "options", "way"),
    [
        (RING, {}, Way.BY_WEIGHT),
        (RING, {"disjoint": True}, Way.BY_WEIGHT),
        (RING + " WHERE f.weight > 0.9 * e.weight", {}, Way.BY_WEIGHT),
        (RING + " WHERE a.name CONTAINS b.name", {}, Way.NODES_FIRST),
        (RING + " RETURN a ORDER BY e.weight", {}, Way.NODES_FIRST),
        (RING, {"all_edges": True}, Way.NODES_FIRST),
        (RING, {"events": True}, Way.NODES_FIRST),
        (RING, {"in_order": True, "within": "2h"}, Way.THROUGH_TIME),
        (RING, {"in_order": True}, Way.ORDERED_RING),
        ("(a)-[*2..3]->(b)", {}, Way.BY_WEIGHT),
        ("(a)-[*2..3]->(b)", {"disjoint": True}, Way.NODES_FIRST),
        ('(a {id: "PIN"})-[*2..3]->(b)', {}, Way.NODES_FIRST),
        ('(a {id: "PIN"})-->(b)-->(c)', {}, Way.BY_WEIGHT),
        ('(a {id: "PIN"})-->(b)-->(c)', {"within": "2h"}, Way.NODES_FIRST),
    ],
)
def test_each_kind_of_question_gets_its_plan(payments, text, options, way):
    indexes, query = resolved(payments, text.replace("PIN", payments._graph.ids[0]), options, 10)
    shape = next(shapes(query, indexes.graph))
    assert Search(Effort(indexes, Deadline()), shape).way is way
    assert Search(Effort(indexes, Deadline(), share=(0, 2)), shape).way is Way.NODES_FIRST
