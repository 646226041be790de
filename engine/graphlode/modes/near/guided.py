"""The approximate part: start where the similarity or the weights point, and grow along real edges."""

import numpy as np

from graphlode.compiled import spread
from graphlode.control import Deadline
from graphlode.modes.near.beam import Beam, BeamSearch
from graphlode.modes.near.conditions import JointCondition, all_hold
from graphlode.modes.near.cores import core_links, dense_core, required_cores
from graphlode.modes.near.fits import MISSING, Fits
from graphlode.modes.near.goodness import Goodness, published_choice
from graphlode.modes.near.mappings import Mappings, ranked
from graphlode.modes.near.outlook import Outlook, growth_orders, look_ahead
from graphlode.modes.near.settle import settle
from graphlode.modes.near.similarity import Similarity
from graphlode.query.model import MAX_K

_LEAST_WIDTH = 200
_EDGES_FOR_EACH_MORE_ROW = 10_000
_MOST_EXTRA_WIDTH = 400
_EDGES_WORTH_A_THREAD = 1_000_000


def guided_search(
    fits: Fits, conditions: list[JointCondition], similarity: Similarity, k: int, deadline: Deadline
) -> Mappings:
    """Near matches, best first: 2K if it finds them, since up to K may be known already."""
    extra = min(_MOST_EXTRA_WIDTH, fits.graph.edge_count // _EDGES_FOR_EACH_MORE_ROW)
    width = max(_LEAST_WIDTH + extra, 2 * k)
    search = BeamSearch(fits, conditions, width)
    orders = growth_orders(fits)
    densest = max(orders, key=lambda order: core_links(fits, order))

    def grow(order: list[int]) -> list[Beam]:
        by_score = look_ahead(fits, order)
        beams: list[Beam] = []
        for outlook in (_by_similarity(fits, by_score, similarity), by_score):
            if not (beams and deadline.passed):
                beams.append(search.grow(outlook, deadline))
        if order is densest and not deadline.passed:
            count = min(width, MAX_K)
            for cores in (
                [dense_core(fits, order, count, deadline)],
                [*required_cores(fits, count, deadline)],
            ):
                if cores and all(core.size for core in cores):
                    beams.append(search.grow(_from_cores(fits, by_score, cores), deadline))
        return beams

    grown = spread(grow, orders, None if fits.graph.edge_count > _EDGES_WORTH_A_THREAD else 1)
    beams = [beam for beams in grown for beam in beams]
    beam = search.gather(search.polish(Beam.joined(beams), deadline).take(slice(2 * k)))

    published = _published(fits, conditions, similarity)
    found = settle(fits, conditions, Mappings.joined([beam.mappings, published]))
    detours = np.append(beam.detours, np.full(published.size, np.iinfo(np.int64).max))
    goodness = Goodness(fits, similarity, found.nodes)(found.nodes)
    found = found.take(np.lexsort((-goodness, detours)))
    return ranked(fits, found.take(~fits.lacks_required(found.edges)))


def _from_cores(fits: Fits, outlook: Outlook, cores: list[Mappings]) -> Outlook:
    """The same, but each core of the pattern may only take nodes from its own best exact matches."""
    appeal = list(outlook.appeal)
    for core in cores:
        marked, own = np.zeros(fits.graph.node_count, np.bool_), np.flatnonzero(core.nodes[0] != MISSING)
        marked[core.nodes[:, own]] = True
        for node in own:
            appeal[node] = np.where(marked[slice(*fits.spans[node])], appeal[node], -np.inf)
    return outlook._replace(appeal=appeal)


def _by_similarity(fits: Fits, outlook: Outlook, similarity: Similarity) -> Outlook:
    """The same count of missing edges, with similarity in place of score: it leads to where cycles close."""
    appeal = []
    for hoped, values, allowed in zip(outlook.appeal, similarity, fits.allowed, strict=True):
        highest = np.abs(values[allowed]).max() or 1.0
        appeal.append(np.rint(hoped) + np.where(allowed, values, 0) * (0.49 / len(similarity) / highest))
    promised = {place: np.rint(values) for place, values in outlook.promised.items()}
    return Outlook(outlook.order, 0.0, appeal, promised)


def _published(fits: Fits, conditions: list[JointCondition], similarity: Similarity) -> Mappings:
    """The paper's own answer, where it is a valid mapping."""
    choice = Mappings.blank(fits, 1)
    choice.nodes[0] = published_choice(fits, similarity)
    valid = len(np.unique(choice.nodes)) == choice.nodes.size and all_hold(conditions, *choice)[0]
    return choice.take(slice(int(valid)))
