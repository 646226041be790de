"""Writing to the terminal. Everything passes through here, so that users' text stays text."""

import json
import re
import sys
from collections.abc import Collection, Iterable, Sequence
from typing import Any

from rich.cells import cell_len

# What a terminal would obey rather than show: control codes, and the marks that reorder text.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_WIDEST_PADDING = 48


def printable(text: str) -> str:
    r"""Text with its control codes spelled out.

    >>> print(printable("\x1b[31mred\n"))
    \x1b[31mred\n
    """
    return _UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], text)


def show(lines: Iterable[str]) -> None:
    """Write results to standard output."""
    for line in lines:
        print(printable(line))


def show_json(value: Any) -> None:
    print(json.dumps(value, indent=2 if sys.stdout and sys.stdout.isatty() else None))


def tell(message: str) -> None:
    """Write progress, a warning or an error to standard error."""
    print(printable(message), file=sys.stderr, flush=True)


def warn(*warnings: str) -> None:
    for warning in warnings:
        tell(f"Warning: {warning}")


def number(value: float) -> str:
    """A weight or score without the noise in its last digits.

    >>> number(0.1 + 0.2), number(1234567.0), number(2.5e-9)
    ('0.3', '1,234,567', '2.5e-09')
    """
    return f"{value + 0.0:,.{7 if abs(value) < 1000 else 13}g}"


def table(rows: Sequence[Sequence[str]], numeric: Collection[int] = ()) -> list[str]:
    """One line for each row, with its cells in columns. The `numeric` columns are aligned right."""
    cells = [[printable(cell) for cell in row] for row in rows]
    widths = [min(_WIDEST_PADDING, max(map(cell_len, column))) for column in zip(*cells, strict=True)]

    def padded(column: int, cell: str) -> str:
        space = " " * (widths[column] - cell_len(cell))
        return space + cell if column in numeric else cell + space

    return [
        "  ".join(padded(column, cell) for column, cell in enumerate(row) if widths[column]).rstrip()
        for row in cells
    ]
