"""The networks that the page can name, opened on demand and kept within a memory bound."""

import itertools
import threading
from collections import OrderedDict
from dataclasses import dataclass, field
from typing import Protocol, TypedDict

import graphlode
from graphlode import Control, DataError, Example, Network
from graphlode.api.contents import Info
from graphlode.bundled import load_bundled
from graphlode.dicts import Keywords
from graphlode.library.catalog import RESERVED_NAMES
from graphlode_app.server.jobs import Job

RMAT_SIZES = {f"rmat-{nodes}": nodes for nodes in (1_000, 10_000, 100_000, 1_000_000)}
# Room for two of the largest generated networks, so that tabs on both do not push each other out.
MOST_EDGES_KEPT = 25_000_000
MOST_NETWORKS_KEPT = 12
_RMAT_EXAMPLES = (
    Example("The paper's path of four nodes", "(a:A)--(b:A)--(c:A)--(d:B)"),
    Example("The strongest triangles", "(a:A)--(b:B)--(c:C)--(a)"),
    Example("The strongest stars", "(a:A)--(b:B), (a)--(c:C), (a)--(d:D), (a)--(e:E)"),
    Example("The strongest rings of five", "(a:A)--(b:B)--(c:C)--(d:D)--(e:E)--(a)"),
)
_BUNDLED = " (bundled)"
"""After a bundled or generated network's name, it reaches that network even if the user has a namesake."""
_serials = itertools.count()


class Origin(Protocol):
    """What the network given at start was read from, which a copied query repeats."""

    data: str | list[str] | None
    options: Keywords


@dataclass(frozen=True)
class Opened:
    """A network, with what every painting of it needs."""

    name: str
    network: Network
    info: Info
    examples: tuple[Example, ...]
    hidden_name: str | None = None
    """The plain name of a bundled or generated network that was opened past a namesake."""
    serial: int = field(default_factory=lambda: next(_serials))
    """Tells it from a network that had the same name before."""

    @property
    def title(self) -> str:
        return self.network.about.title if self.network.about else self.name


class PickerGroup(TypedDict):
    group: str
    items: list[dict[str, str]]
    """Each network's name as `value`, and its title as `label`."""


class Networks:
    """A name is looked up among the bundled, generated and imported networks, and is never a path."""

    def __init__(self, given: Network | None = None) -> None:
        self.library = graphlode.Library()
        self._bundled = {about.name: about for about in graphlode.bundled_networks()}
        self._given: dict[str, Network] = {}
        self._openings: OrderedDict[str, Job[Opened]] = OrderedDict()
        self._lock = threading.Lock()
        if given is not None:
            name = given.name or "Your network"
            is_namesake = name in RESERVED_NAMES and name in self._bundled and given.about is None
            self._given[f"{name} (file)" if is_namesake else name] = given

    @property
    def first(self) -> str:
        return next(itertools.chain(self._given, self._bundled))

    def unhidden(self, name: str) -> str:
        """The name that opens this bundled or generated network. A user's namesake keeps the plain one."""
        is_hidden = self._given[name].about is None if name in self._given else name in self.library
        return name + _BUNDLED if is_hidden else name

    def choices(self) -> list[PickerGroup]:
        imported = [entry["name"] for entry in self.library.list()]
        bundled = {self.unhidden(name): about.title for name, about in self._bundled.items()}
        generated = {self.unhidden(name): f"R-MAT, {nodes:,} nodes" for name, nodes in RMAT_SIZES.items()}
        listed = {*imported, *bundled, *generated}
        groups = {
            "Opened at start": {name: name for name in self._given if name not in listed},
            "Imported": {name: name for name in imported},
            "Bundled": bundled,
            "Generated at random": generated,
        }
        return [
            {"group": group, "items": [{"value": name, "label": title} for name, title in titles.items()]}
            for group, titles in groups.items()
            if titles
        ]

    def opening(self, name: str) -> Job[Opened]:
        """The job that opens a network, which has long ended if it is open."""
        with self._lock:
            job = self._openings.get(name)
            if job is None or (job.result is None and job.abandoned):
                job = self._openings[name] = Job(lambda control: self._open(name, control))
            self._openings.move_to_end(name)
            self._make_room()
        return job

    def opened(self, name: str, seconds: float) -> Opened | Job[Opened]:
        """The network, or the job that is still opening it after this long."""
        job = self.opening(name)
        if not job.wait(seconds) or (job.result is None and job.abandoned):
            return job
        if job.result is None:
            with self._lock:
                self._openings.pop(name, None)  # It may have been imported by the next time of asking.
            raise DataError(job.error or f"Opening {name!r} was stopped.")
        return job.result

    def awaited(self, name: str) -> Opened:
        """The network, however long it takes to open."""
        while isinstance(opened := self.opened(name, 1.0), Job):
            pass
        return opened

    def get(self, name: str) -> Network:
        return self.awaited(name).network

    def forget(self, name: str) -> None:
        """Call it when an imported network has been renamed, replaced or deleted."""
        with self._lock:
            for held in (self._openings, self._given):
                for known in [known for known in held if known.casefold() == name.casefold()]:
                    del held[known]

    def _open(self, name: str, control: Control) -> Opened:
        control.report("Opening the network")
        examples: tuple[Example, ...] = ()
        plain = name.removesuffix(_BUNDLED)
        if name in self._given:
            network = self._given[name]
        elif name in self.library:
            network = self.library.open(name, control=control)
        elif plain in self._bundled:
            network = load_bundled(plain, control)
        elif plain in RMAT_SIZES:
            network, examples = graphlode.rmat(RMAT_SIZES[plain], control=control), _RMAT_EXAMPLES
        else:
            raise DataError(f"There is no network named {name!r} here. Pick one from the list, or import it.")
        control.report("Reading the network's types and relations")
        network.schema()  # It is kept, and so does not hold up the first painting.
        if network.about:
            examples = network.about.examples
        elif not examples:
            control.report("Looking for patterns to start from")
            examples = tuple(
                Example(one["title"], one["pattern"], options=one.get("options", {}))
                for one in network.starter_patterns()
            )
        is_hidden = name != plain and name not in self._given and name not in self.library
        return Opened(name, network, network.info(), examples, plain if is_hidden else None)

    def _make_room(self) -> None:
        """Close the networks that were used longest ago. A tab that still shows one opens it again."""
        edges = 0
        for position, (name, job) in enumerate(reversed(list(self._openings.items()))):
            edges += job.result.info["edges"] if job.result else 0
            if position and job.ended and (edges > MOST_EDGES_KEPT or position >= MOST_NETWORKS_KEPT):
                del self._openings[name]
