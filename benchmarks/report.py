"""Writing a benchmark's figures to docs/figures, with the command and the machine behind them."""

import os
import platform
from collections.abc import Iterable, Sequence
from importlib.metadata import version
from pathlib import Path

FIGURES = Path(__file__).resolve().parent.parent / "docs" / "figures"


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """A Markdown table. Floats get three significant digits, or none after the point."""
    lines = [
        header,
        ["---", *["---:"] * (len(header) - 1)],
        *([cell(value) for value in row] for row in rows),
    ]
    return "\n".join("| " + " | ".join(line) + " |" for line in lines)


def cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"
    return f"{value:,}" if isinstance(value, int) else str(value)


def machine(packages: Sequence[str] = ()) -> str:
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    limit = Path("/sys/fs/cgroup/memory.max")
    if limit.exists() and limit.read_text().strip().isdigit():
        memory = min(memory, int(limit.read_text()) / 2**30)
    versions = "".join(f", {name} {version(name)}" for name in ("numba", *packages))
    return (
        f"{os.cpu_count()} {platform.machine()} cores, {memory:.0f} GB, {platform.system()}, "
        f"Python {platform.python_version()}{versions}"
    )


def write_figures(name: str, title: str, sections: Iterable[str], packages: Sequence[str] = ()) -> None:
    """Write docs/figures/NAME.md for `python -m benchmarks.NAME`. `packages` names the peers."""
    origin = f"Written by `python -m benchmarks.{name}` on {machine(packages)}."
    FIGURES.mkdir(parents=True, exist_ok=True)
    (FIGURES / f"{name}.md").write_text(
        "\n\n".join([f"# {title}", origin, *sections]) + "\n", encoding="utf-8"
    )
