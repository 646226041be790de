"""Every plan gives the same answer, so no oracle notices when a slow one is chosen."""

import pytest

import graphlode
from graphlode.control import Deadline
from graphlode.query.shapes import shapes
from graphlode.search.effort import Effort
from graphlode.search.search import Search
from graphlode.search.strategies import Approach
from tests.paces import resolved

RING = "(a)-[e]->(b)-[f]->(c)-[g]->(a)"


@pytest.fixture(scope="module")
def payments():
    return graphlode.load("payments")


@pytest.mark.parametrize(
    ("text", "options", "approach"),
    [
        (RING, {}, Approach.BY_WEIGHT),
        (RING, {"disjoint": True}, Approach.BY_WEIGHT),
        (RING + " WHERE f.weight > 0.9 * e.weight", {}, Approach.BY_WEIGHT),
        (RING + " WHERE a.name CONTAINS b.name", {}, Approach.NODES_FIRST),
        (RING + " RETURN a ORDER BY e.weight", {}, Approach.NODES_FIRST),
        (RING, {"all_edges": True}, Approach.NODES_FIRST),
        (RING, {"events": True}, Approach.NODES_FIRST),
        (RING, {"in_order": True, "within": "2h"}, Approach.THROUGH_TIME),
        (RING, {"in_order": True}, Approach.ORDERED_RING),
        ("(a)-[*2..3]->(b)", {}, Approach.BY_WEIGHT),
        ("(a)-[*2..3]->(b)", {"disjoint": True}, Approach.NODES_FIRST),
        ('(a {id: "PIN"})-[*2..3]->(b)', {}, Approach.NODES_FIRST),
        ('(a {id: "PIN"})-->(b)-->(c)', {}, Approach.BY_WEIGHT),
        ('(a {id: "PIN"})-->(b)-->(c)', {"within": "2h"}, Approach.NODES_FIRST),
    ],
)
def test_each_kind_of_question_gets_its_plan(payments, text, options, approach):
    indexes, query = resolved(payments, text.replace("PIN", payments._graph.ids[0]), options, 10)
    shape = next(shapes(query, indexes.graph))
    assert Search(Effort(indexes, Deadline()), shape).approach is approach
    assert Search(Effort(indexes, Deadline(), share=(0, 2)), shape).approach is Approach.NODES_FIRST
    assert (
        approach.value
        in payments.match(text.replace("PIN", payments._graph.ids[0]), **options).stats["approaches"]
    )


@pytest.mark.parametrize(
    ("text", "options"), [(RING, {}), ("(a)-[*3..4]->(a)", {}), (RING, {"within": "2d"})]
)
def test_the_work_tells_the_partial_matches_that_went_on_from_those_made(payments, text, options):
    stats = payments.match(text, **options).stats
    assert (
        0 < stats["partial_kept"] < stats["partial_grown"] <= stats["partial_kept"] + stats["partial_pruned"]
    )
    assert (stats["edges_visited"] > 0) == (stats["approaches"] == ["by weight"])
