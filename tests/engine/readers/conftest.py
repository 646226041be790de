import pytest

import graphlode


@pytest.fixture
def write(tmp_path):
    """Save text or bytes under a name, and give its path."""

    def saved(content, name="data.csv"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return saved


@pytest.fixture
def read(write):
    """Load a network from a file's content, with that of a node table as `nodes`."""

    def loaded(content, name="data.csv", nodes=None, **options):
        return graphlode.load(write(content, name), nodes and write(nodes, "table.csv"), **options)

    return loaded
