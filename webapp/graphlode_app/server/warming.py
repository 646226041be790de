"""Gets the kernels compiled in a child process, so that the page opens and answers meanwhile.

The compiler is mostly Python, and on a thread it would slow every request. The child begins with the largest
kernel, while this process compiles the small ones that load a network. They meet in the cache, where each
waits for a kernel that the other has begun.
"""

import os
import threading
from contextlib import suppress
from functools import cache

import graphlode
from graphlode import Control, GraphlodeError
from graphlode.kernel_cache import keep
from graphlode.search.warming import compile_search
from graphlode.synthetic import is_warm
from graphlode_app.server.child import ChildProcesses


def _warm() -> None:
    with suppress(GraphlodeError):
        ChildProcesses().call(_compile, subject="The compiled search", reuse=False)


def _compile(_: Control) -> None:
    compile_search()
    if hasattr(os, "nice"):
        os.nice(10)
    graphlode.warm_up()


@cache
def start_warming() -> None:
    """Only the first call in a process does anything."""
    if not is_warm():
        # With no cache, only this process can hold them.
        work = _warm if keep("probe", b"") else graphlode.warm_up
        threading.Thread(target=work, name="graphlode-warm-up", daemon=True).start()
