import importlib
import os
from pathlib import Path

import pytest


@pytest.fixture
def script(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).resolve().parents[1] / "scripts")
    return importlib.import_module


def test_compiled_kernels_are_kept_until_any_source_changes(script, tmp_path):
    drop_stale_kernels = script("environment").drop_stale_kernels
    helper, compiled = tmp_path / "helper.py", tmp_path / "search" / "__pycache__" / "kernel.run-1.py311.nbi"
    helper.write_text("LIMIT = 1")
    drop_stale_kernels(tmp_path)
    compiled.parent.mkdir(parents=True)
    compiled.touch()
    drop_stale_kernels(tmp_path)
    assert compiled.exists()
    helper.write_text("LIMIT = 2")
    drop_stale_kernels(tmp_path)
    assert not compiled.exists()


@pytest.mark.skipif(os.name != "posix", reason="The stand-in browsers are shell scripts.")
def test_a_chromium_that_does_not_start_is_passed_over(script, tmp_path, monkeypatch):
    for name, status in (("chromium-browser", 1), ("google-chrome", 0)):
        (tmp_path / name).write_text(f"#!/bin/sh\nexit {status}\n")
        (tmp_path / name).chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.delenv("GRAPHLODE_CHROMIUM", raising=False)
    assert script("chromium").find_or_install("python") == str(tmp_path / "google-chrome")
    monkeypatch.setenv("GRAPHLODE_CHROMIUM", "absent")
    with pytest.raises(SystemExit, match="GRAPHLODE_CHROMIUM is absent"):
        script("chromium").find_or_install("python")
