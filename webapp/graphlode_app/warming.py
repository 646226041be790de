"""Gets the kernels compiled in the background, so that the page opens without waiting for them."""

import threading
from functools import cache

from numba.core import event

import graphlode
from graphlode import Cancelled, Control


class Kernels(event.Listener):
    def __init__(self) -> None:
        self._compilations = 0
        self._match_ready, self._all_ready = threading.Event(), threading.Event()

    def warm(self) -> None:
        try:
            # The page opens on Match, which need not wait for the other modes.
            graphlode.rmat(40, types=2).match("(a:A)--(b:B)--(c)--(a)")
            self._match_ready.set()
            graphlode.warm_up()
        finally:
            self._match_ready.set()
            self._all_ready.set()

    def wait(self, mode: str, control: Control) -> None:
        """Hold a search back until it can run, so that compiling does not use up its time limit."""
        ready = self._match_ready if mode == "match" else self._all_ready
        while not ready.wait(0.02):
            if control.stopped:
                raise Cancelled("Stopped while compiling.")
            control.report("Starting the search engine")
        control.report("")

    @property
    def compiling(self) -> bool:
        """True only for real compiling, and not while kernels are read from numba's cache."""
        return self._compilations > 0 and not self._all_ready.is_set()

    def on_start(self, _: event.Event) -> None:
        self._compilations += 1

    def on_end(self, _: event.Event) -> None:
        pass


@cache
def kernels() -> Kernels:
    """The process's kernels. The first call starts to warm them."""
    warming = Kernels()
    event.register("numba:compile", warming)
    threading.Thread(target=warming.warm, name="graphlode-warm-up", daemon=True).start()
    return warming
