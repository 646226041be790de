"""A Chromium for the browser tests: one that is already here, or else Playwright's or Debian's."""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
from pathlib import Path

from environment import succeeds

_COMMANDS = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome", "msedge")
_PLACES = (
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
    r"C:\Program Files (x86)\Microsoft\Edge\Application\msedge.exe",
)
_ASK_PLAYWRIGHT = """
from playwright.sync_api import sync_playwright
with sync_playwright() as playwright:
    print(playwright.chromium.executable_path)
"""


def find_or_install(python: str) -> str:
    if chosen := os.environ.get("GRAPHLODE_CHROMIUM"):
        return shutil.which(chosen) or sys.exit(f"GRAPHLODE_CHROMIUM is {chosen}, which is not a program.")
    found = _of_the_system() or _of_playwright(python)
    # Debian's package comes first for root, since it brings the libraries that a bare machine lacks.
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    if not found and is_root and shutil.which("apt-get"):
        print("Installing Chromium with apt-get.", file=sys.stderr)
        succeeds("apt-get", "update", "-qq")
        succeeds("env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "install", "-qq", "--yes", "chromium")
        found = _of_the_system()
    if not found:
        print("Installing Chromium with Playwright.", file=sys.stderr)
        succeeds(python, "-m", "playwright", "install", "chromium")
        found = _of_playwright(python)
    return found or sys.exit(
        "No Chromium could be installed. Install one (on Debian: sudo apt-get install chromium), "
        "or set GRAPHLODE_CHROMIUM to the path of Chrome or Edge."
    )


def _of_the_system() -> str | None:
    return next(
        (path for name in (*_COMMANDS, *_PLACES) if (path := shutil.which(name)) and _starts(path)), None
    )


def _starts(path: str) -> bool:
    """Ubuntu has a `chromium-browser` that only says to install a snap."""
    return os.name == "nt" or subprocess.run([path, "--version"], capture_output=True).returncode == 0


def _of_playwright(python: str) -> str | None:
    path = subprocess.run([python, "-c", _ASK_PLAYWRIGHT], capture_output=True, text=True).stdout.strip()
    return path if path and Path(path).is_file() else None
