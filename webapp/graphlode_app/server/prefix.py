"""Serving under a URL prefix.

The page's addresses are all relative, so a proxy that strips its prefix needs no setting. This is for one
that passes the prefix on.
"""

import os
from collections.abc import Iterable
from urllib.parse import quote
from wsgiref.types import StartResponse, WSGIEnvironment

from flask import Flask, redirect

_VARIABLES = ("GRAPHLODE_PREFIX", "DASH_URL_BASE_PATHNAME", "DASH_ROUTES_PATHNAME_PREFIX")


def configured_prefix() -> str:
    return next(filter(None, map(os.environ.get, _VARIABLES)), "")


def as_prefix(path: str) -> str:
    """
    >>> as_prefix("tools/graphs/"), as_prefix("/")
    ('/tools/graphs', '')
    """
    return f"/{path.strip('/')}".rstrip("/")


def mount(server: Flask, path: str) -> None:
    """Answer under `path` as well as at the root."""
    prefix, inner = as_prefix(path).encode().decode("latin-1"), server.wsgi_app  # As WSGI spells paths.

    def mounted(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        asked, root = environ.get("PATH_INFO", ""), environ.get("SCRIPT_NAME", "") + prefix
        if asked == prefix:
            # Relative addresses need the last slash.
            query = environ.get("QUERY_STRING")
            page = quote(f"{root}/".encode("latin-1"))
            return redirect(f"{page}?{query}" if query else page, 308)(environ, start_response)
        if asked.startswith(f"{prefix}/"):
            environ |= {"SCRIPT_NAME": root, "PATH_INFO": asked.removeprefix(prefix)}
        return inner(environ, start_response)

    if prefix:
        server.wsgi_app = mounted  # type: ignore[method-assign]
