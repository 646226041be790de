"""What only a real process shows: signals, pipes, terminals, encodings and imports."""

import json
import os
import signal
import subprocess
import sys

import pytest

GRAPHLODE = [sys.executable, "-m", "graphlode_app"]
PIPES = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
# The conditions go round in a circle, so the search has to try every ring.
ENDLESS = (
    "(a:Player)--(b:Player)--(c:Player)--(d:Player)--(e:Player)--(f:Player)--(g:Player)--(h:Player)--(a) "
    "WHERE a.games < e.games AND e.games < c.games AND c.games < g.games AND g.games < a.games"
)

posix_only = pytest.mark.skipif(os.name != "posix", reason="Needs signals and pseudo-terminals.")


@posix_only
def test_ctrl_c_ends_a_search_with_its_best_so_far_and_progress_stays_off_standard_output():
    screen, terminal = os.openpty()
    with subprocess.Popen(
        [*GRAPHLODE, "match", "baseball", ENDLESS, "--json", "--timeout", "300"],
        stdout=subprocess.PIPE,
        stderr=terminal,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # A background job ignores it.
    ) as process:
        os.close(terminal)
        try:
            shown = b""
            while b"Searching" not in shown:
                shown += os.read(screen, 4096)
            process.send_signal(signal.SIGINT)
            out, _ = process.communicate(timeout=120)
            shown += os.read(screen, 65536)
        finally:
            process.kill()
            os.close(screen)
    assert process.returncode == 130 and json.loads(out)["complete"] is False
    assert b"Traceback" not in shown


@posix_only
def test_a_closed_pipe_ends_quietly():
    with subprocess.Popen([*GRAPHLODE, "match", "baseball", "(a)--(b)", "-k", "10000"], **PIPES) as process:
        assert process.stdout.readline().startswith(b"#1 ")
        process.stdout.close()
        complaints = [line for line in process.stderr if not line.startswith(b"[")]
    assert (process.returncode, complaints) == (141, [])


def test_names_survive_a_terminal_that_cannot_show_them_and_searches_leave_dash_alone(tmp_path):
    (tmp_path / "edges.csv").write_text("source,target\n東京,Zürich\n", encoding="utf-8")
    finished = subprocess.run(
        [sys.executable, "-X", "importtime", *GRAPHLODE[1:], "match", tmp_path / "edges.csv", "(a)-->(b)"],
        env=os.environ | {"PYTHONIOENCODING": "ascii"},
        check=True,
        **PIPES,
    )
    assert rb"\u6771\u4eac" in finished.stdout and rb"Z\xfcrich" in finished.stdout
    assert b" numba\n" in finished.stderr and b" dash\n" not in finished.stderr


def test_help_does_not_wait_for_the_engine():
    finished = subprocess.run(
        [sys.executable, "-X", "importtime", *GRAPHLODE[1:], "--help"], check=True, **PIPES
    )
    assert b"Commands:" in finished.stdout and b"numba" not in finished.stderr
