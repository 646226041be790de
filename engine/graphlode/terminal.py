"""A line of progress on a terminal, for the command line and for calls from Python alike."""

import os
import sys

from graphlode.compiling import is_compiling
from graphlode.control import Control


def progress_of(control: Control) -> tuple[str, float | None]:
    """What to say of a running call, and how far it is."""
    return (
        ("Compiling, on first use only", None)
        if is_compiling()
        else (control.message or "Working", control.fraction)
    )


def with_share(text: str, fraction: float | None) -> str:
    return text if fraction is None else f"{text} {fraction:.0%}"


class TerminalLine:
    """One line of standard error, which is rewritten in place."""

    _shown = ""

    def show(self, text: str, fraction: float | None) -> None:
        line = "".join(filter(str.isprintable, with_share(text, fraction)))
        self._rewrite(line[: _columns() - 1])

    def clear(self) -> None:
        self._rewrite("")

    def _rewrite(self, line: str) -> None:
        if line != self._shown:
            # Two more blanks wipe out the ^C that a terminal echoes.
            padded = line.ljust(min(len(self._shown) + 2, _columns() - 1))
            print("\r" + padded, end="\r", file=sys.stderr, flush=True)
            self._shown = line


def _columns() -> int:
    """Those of standard error, which may be a terminal while the output is not."""
    try:
        return os.get_terminal_size(sys.stderr.fileno()).columns or 80
    except (OSError, ValueError):
        return 80
