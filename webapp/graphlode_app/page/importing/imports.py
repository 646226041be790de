"""Previews uploaded files and imports them. The browser knows a file by its number and never by a path."""

import re
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import fields
from functools import partial
from typing import TypedDict

from flask import Blueprint, Response, jsonify
from plotly.io.json import to_json_plotly

import graphlode
from graphlode import Cancelled, Control, GraphlodeError
from graphlode.library.catalog import RESERVED_NAMES
from graphlode.readers.previewing import Preview
from graphlode_app.page.feature import Panels
from graphlode_app.page.importing.cards import cards
from graphlode_app.page.importing.changes import apply_change
from graphlode_app.page.importing.dialog import merge_field
from graphlode_app.page.importing.draft import ChosenTable
from graphlode_app.page.importing.outcome import outcome
from graphlode_app.page.importing.uploads import Batch, Uploads
from graphlode_app.page.importing.words import in_dialog_words
from graphlode_app.server.jobs import Job
from graphlode_app.server.networks import RMAT_SIZES, Networks
from graphlode_app.server.reading import Table, import_tables, preview_tables
from graphlode_app.server.replies import field, refusing_routes

MOST_TABLES = 500
_POLL_SECONDS = 0.3
_LONGEST_CELL = 200
_NEEDS_A_FILE = "Each table needs the number of an uploaded file, and its options."


class Review(TypedDict):
    regions: Panels
    tables: list[ChosenTable]
    """With `merge`, what the browser sends back to start the import."""
    merge: str
    lowest: bool
    """Whether the first question should rank the lowest first."""
    problem: str | None
    name: str
    """A name to propose, as `taken` has those that are in the library."""
    taken: list[str]


def import_routes(uploads: Uploads, networks: Networks) -> Blueprint:
    routes = refusing_routes("imports")
    turn = threading.Lock()

    def look(batch: Batch, wanted: list[ChosenTable]) -> tuple[Preview, list[int]]:
        numbers = {str(file.path): number for number, file in batch.files.items()}
        tables = _tables(batch, wanted)
        found = uploads.readers.call(preview_tables, tables, subject=_names(tables))
        return found, [numbers[entry.pop("path")] for entry in found["tables"]]

    def names_in_library() -> list[str]:
        return [entry["name"] for entry in networks.library.list()]

    @routes.post("/<key>/preview")
    def preview(key: str) -> Response:
        found, files = look(uploads.batch(key), _requested())
        entries = [
            {
                **entry,
                "file": file,
                "rows": [[cell and cell[:_LONGEST_CELL] for cell in row] for row in entry["rows"]],
            }
            for file, entry in zip(files, found["tables"], strict=True)
        ]
        about = {option.name: dict(option.metadata) for option in fields(graphlode.ReadOptions)}
        rules = list(graphlode.MERGE_RULES)
        return jsonify(tables=entries, options=about, mergeRules=rules, taken=names_in_library())

    @routes.post("/<key>/review")
    def review(key: str) -> Response:
        """Takes the user's changes in order, and answers with the dialog's parts and what to import.

        It is no callback, since a change must wait for the files that are still being sent.
        """
        batch = uploads.batch(key)
        draft = batch.draft
        must_read = [apply_change(draft, change) for change in field("changes", list)]
        if any(must_read) or not must_read:
            arrived = [number for number, file in batch.files.items() if file.received == file.size]
            draft.review(arrived, partial(look, batch))
        regions = {
            "import-cards": cards(draft),
            "import-outcome": outcome(draft),
            "import-merge": merge_field(draft),
        }
        answer: Review = {
            "regions": regions,
            "tables": [table.chosen for table in draft.kept],
            "merge": draft.merge or "sum",
            "lowest": bool(draft.lowest),
            "problem": draft.problem,
            "name": _proposed_name(batch),
            "taken": names_in_library(),
        }
        return Response(to_json_plotly(answer).encode(errors="replace"), mimetype="application/json")

    @routes.post("/<key>")
    def start(key: str) -> tuple[str, int]:
        batch, replace = uploads.batch(key), field("replace", bool, False)
        tables, merge = _tables(batch, _requested()), field("merge", str, "sum")
        name = free_name(networks, field("name", str), replace=replace)
        if batch.job is not None and not batch.job.ended:
            raise GraphlodeError("These files are already being imported.")

        def work(control: Control) -> str:
            task = import_tables, tables, merge, networks.library.folder, name, replace
            with _in_turn(turn, control):
                uploads.readers.call(*task, subject=_names(tables), control=control, reuse=False)
            networks.forget(name)
            return name

        batch.job = Job(work)
        return "", 204

    @routes.get("/<key>")
    def progress(key: str) -> Response:
        """Waits a moment, so the page can ask again at once: a hidden tab's timers are slowed."""
        job = uploads.batch(key).job
        if job is None:
            raise GraphlodeError("No import of these files has started.")
        if job.wait(_POLL_SECONDS) and not job.ended:
            time.sleep(_POLL_SECONDS)  # Told to stop, but only its end shows whether it stored the network.
        ended, control = job.ended, job.control
        return jsonify(
            ended=ended,
            name=job.result,
            error=job.error and in_dialog_words(job.error),
            message="Stopping" if job.stopped else control.message,
            fraction=control.fraction,
        )

    @routes.delete("/<key>")
    def stop(key: str) -> tuple[str, int]:
        if job := uploads.batch(key).job:
            job.stop()
        return "", 204

    return routes


def free_name(networks: Networks, name: str, *, replace: bool) -> str:
    name = networks.library.check_name(name, replace=replace)
    if name in RMAT_SIZES:
        raise GraphlodeError(f"{name!r} is the name of a generated network. Choose another.")
    return name


def _proposed_name(batch: Batch) -> str:
    """After the first file of edges."""
    linking = [table for table in batch.draft.kept if table.kind != "nodes"] or batch.draft.tables
    names = [batch.files[table.file].name for table in linking if table.file in batch.files] or [""]
    stem = re.sub(r"(?i)(\.\w{1,8})?(\.(gz|bz2|xz|zip))?$", "", names[0])
    name = (re.sub(r"(?i)[-_. ](edges|edgelist|links)$", "", stem) or stem)[:100]
    return f"My {name}" if name.casefold() in (*RESERVED_NAMES, *RMAT_SIZES) else name


def _requested() -> list[ChosenTable]:
    wanted: list[ChosenTable] = []
    for table in field("tables", list):
        match table:
            case {"file": int(number), "options": dict(options)}:
                wanted.append({"file": number, "options": options})
            case _:
                raise GraphlodeError(_NEEDS_A_FILE)
    return wanted


def _tables(batch: Batch, wanted: list[ChosenTable]) -> list[Table]:
    if not 0 < len(wanted) <= MOST_TABLES:
        raise GraphlodeError(f"An import takes 1 to {MOST_TABLES} tables, not {len(wanted):,}.")
    tables = []
    for table in wanted:
        if (file := batch.files.get(table["file"])) is None:
            raise GraphlodeError(_NEEDS_A_FILE)
        if file.received < file.size:
            raise GraphlodeError(f"{file.name} has not fully arrived. Drop it again.")
        tables.append((file.path, table["options"] | {"display_name": file.name}))
    return tables


def _names(tables: list[Table]) -> str:
    names = list(dict.fromkeys(options["display_name"] for _, options in tables))
    return " or ".join(names[:3]) + (" or another file" if len(names) > 3 else "")


@contextmanager
def _in_turn(turn: threading.Lock, control: Control) -> Iterator[None]:
    """One import at a time, since each may take gigabytes."""
    while not turn.acquire(timeout=0.1):
        control.report("Waiting for another import")
        if control.stopped:
            raise Cancelled("Stopped while waiting for another import.")
    try:
        yield
    finally:
        turn.release()
