import io
import os
import signal
import threading
import time

import pytest
import xlsxwriter

from graphlode import Cancelled, Control, DataError
from graphlode_app.app import create_app
from graphlode_app.server import child
from graphlode_app.server.child import ChildProcesses
from tests import child_work


@pytest.fixture(scope="module")
def children():
    children = ChildProcesses()
    yield children
    children.close()


def test_progress_answers_and_errors_come_back_from_one_reused_child(children):
    control = Control()
    first = children.call(child_work.process_id, subject="a.csv", control=control)
    assert (control.message, control.fraction) == ("Halfway", 0.5)
    with pytest.raises(DataError, match="line 3"):
        children.call(child_work.refuse, "line 3", subject="a.csv")
    assert children.call(child_work.process_id, subject="a.csv") == first != os.getpid()


@pytest.mark.skipif(os.name != "posix", reason="Needs signals.")
def test_a_killed_child_becomes_a_message_and_is_replaced(children):
    with pytest.raises(DataError, match=r"huge\.csv could not be read: .* ran out of memory"):
        children.call(child_work.die, signal.SIGKILL, subject="huge.csv")
    assert children.call(child_work.process_id, subject="a.csv")


def test_a_child_that_ignores_a_stop_is_ended(children, monkeypatch):
    monkeypatch.setattr(child, "_SECONDS_TO_STOP", 0.1)
    control = Control()
    threading.Timer(0.1, control.stop).start()
    started = time.monotonic()
    with pytest.raises(Cancelled):
        children.call(child_work.sleep, 600, subject="a.csv", control=control)
    assert time.monotonic() - started < 300


def test_the_server_outlives_a_workbook_with_a_cell_in_the_far_corner():
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as workbook:
        sheet = workbook.add_worksheet()
        for number, row in enumerate([("source", "target"), ("a", "b")]):
            sheet.write_row(number, 0, row)
        sheet.write("XFD1048576", "stray")
    client, data = create_app().server.test_client(), content.getvalue()
    files = [{"name": "far.xlsx", "size": len(data)}]
    key = client.post("/uploads", json={"batch": None, "files": files}).json["batch"]
    client.put(f"/uploads/{key}/0", data=data)
    client.post(f"/imports/{key}", json={"name": "Far", "tables": [{"file": 0, "options": {}}]})
    while not (progress := client.get(f"/imports/{key}").json)["ended"]:
        pass
    assert progress["name"] == "Far" or "far.xlsx" in progress["error"]
    assert client.delete(f"/uploads/{key}").status_code == 204
