"""A pattern's symmetries, which let the search meet each match once instead of once for each mirror image."""

from collections.abc import Hashable, Mapping, Sequence

Colouring = list[int]
Ties = Mapping[tuple[int, int], Hashable]
"""For ordered pairs of pattern nodes, a value that is equal where the same kind of thing joins them."""


class Symmetry:
    """Answers by colour refinement and individualisation, so that even 20! symmetries are never listed.

    A symmetry keeps each node's colour, the edges, and the forbidden edges. If `trivial`, none is used.
    """

    def __init__(self, colours: Sequence[Hashable], edges: Ties, forbidden: Ties, trivial: bool) -> None:
        self._palette: dict[Hashable, int] = {}
        self._size = len(colours)
        self._colours = [self._code(colour) for colour in colours]
        self._refined: dict[tuple[int, ...], Colouring] = {}
        self._ties: list[dict[int, int]] = [{} for _ in colours]
        self.trivial = trivial or len(set(self._colours)) == self._size
        if not self.trivial:
            for near, far in edges.keys() | forbidden.keys():
                self._ties[near][far] = self._code((edges.get((near, far)), forbidden.get((near, far))))
            self.trivial = len(set(self._refine(()))) == self._size

    def pair_orbits(self, pairs: Sequence[tuple[int, int]]) -> list[list[int]]:
        """The places of these pairs of nodes, grouped with those that a symmetry can put in their place."""
        orbits: list[list[int]] = []
        for number, pair in enumerate(pairs):
            for orbit in [] if self.trivial else orbits:
                if self.maps(pairs[orbit[0]], pair) or self.maps(pairs[orbit[0]], pair[::-1]):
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
