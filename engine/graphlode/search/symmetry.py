"""A pattern's symmetries, which let the search meet each match once instead of once for each mirror image."""

from collections.abc import Hashable, Sequence

from graphlode.search.by_weight.problem import Problem

Colouring = list[int]


class Symmetry:
    """Answers by colour refinement and individualisation, so that even 20! symmetries are never listed."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._palette: dict[Hashable, int] = {}
        self._size = len(problem.domains)
        self._colours = [self._code(domain.colour) for domain in problem.domains]
        self._refined: dict[tuple[int, ...], Colouring] = {}
        self.trivial = problem.ranking.all_mappings or len(set(self._colours)) == self._size
        if not self.trivial:
            self._ties = self._coloured_ties()
            self.trivial = len(set(self._refine(()))) == self._size

    def link_orbits(self) -> list[list[int]]:
        """The links, grouped with those that a symmetry can put in their place."""
        orbits: list[list[int]] = []
        ends = [(link.left, link.right) for link in self._problem.links]
        for number, pair in enumerate(ends):
            for orbit in [] if self.trivial else orbits:
                if self.maps(ends[orbit[0]], pair) or self.maps(ends[orbit[0]], pair[::-1]):
                    orbit.append(number)
                    break
            else:
                orbits.append([number])
        return orbits

    def twins(self, fixed: Sequence[int], node: int) -> list[int]:
        """The other nodes that can take this one's place while the fixed nodes stay."""
        if self.trivial:
            return []
        colours = self._refine(tuple(fixed))
        alike = (other for other in range(self._size) if other != node and colours[other] == colours[node])
        return [other for other in alike if self.maps((*fixed, node), (*fixed, other))]

    def maps(self, nodes: tuple[int, ...], images: tuple[int, ...]) -> bool:
        """Whether some symmetry takes each of these nodes to its image."""
        if self.trivial:
            return nodes == images
        start = self._refine(())
        if any(start[node] != start[image] for node, image in zip(nodes, images, strict=True)):
            return False
        before, after = self._refine(nodes), self._refine(images)
        if sorted(before) != sorted(after):
            return False
        by_colour = (sorted(range(self._size), key=colours.__getitem__) for colours in (before, after))
        guess = dict(zip(*by_colour, strict=True))
        if all(
            {guess[far]: tie for far, tie in self._ties[near].items()} == self._ties[guess[near]]
            for near in guess
        ):
            return True
        node = next((node for node in range(self._size) if before.count(before[node]) > 1), None)
        if node is None:
            return False
        alike = (other for other in range(self._size) if after[other] == before[node])
        return any(self.maps((*nodes, node), (*images, other)) for other in alike)

    def _code(self, colour: Hashable) -> int:
        return self._palette.setdefault(colour, len(self._palette))

    def _coloured_ties(self) -> list[dict[int, int]]:
        """For each node, what joins it to each other node: a side of a relation, forbidden edges, or both."""
        problem = self._problem
        sides = {
            (near, link.other(near)): link.side(near)
            for link in problem.links
            for near in (link.left, link.right)
        }
        ties: list[dict[int, int]] = [{} for _ in range(self._size)]
        for pair in sides.keys() | problem.forbidden.keys():
            ties[pair[0]][pair[1]] = self._code((sides.get(pair), problem.forbidden.get(pair)))
        return ties

    def _refine(self, marked: tuple[int, ...]) -> Colouring:
        """Colours that differ wherever neighbourhoods do, once each marked node has a colour of its own."""
        if marked not in self._refined:
            colours = list(self._colours)
            for place, node in enumerate(marked):
                colours[node] = self._code(("marked", place, colours[node]))
            count = 0
            while count < (count := len(set(colours))) < self._size:
                colours = [
                    self._code((colours[near], *sorted((tie, colours[far]) for far, tie in ties.items())))
                    for near, ties in enumerate(self._ties)
                ]
            self._refined[marked] = colours
        return self._refined[marked]
