import json
from typing import NamedTuple

import pytest

from graphlode_app.cli import main


class Finished(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out, parse_constant=lambda word: pytest.fail(f"{word} is not JSON."))


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Runs a command line in this process, in a folder that has a small network's two tables."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("graphlode_app.cli.watching._LOG_SECONDS", float("inf"))
    (tmp_path / "edges.csv").write_text(
        "source,target,weight,cost\nana,ben,5,1\nben,cho,3,9\nana,cho,4,2\nana,007,2,3\ncho,007,6,4\n"
    )
    (tmp_path / "nodes.csv").write_text("id,type\nana,Person\nben,Person\ncho,Person\n007,Project\n")

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return Finished(status, *capsys.readouterr())

    return run
