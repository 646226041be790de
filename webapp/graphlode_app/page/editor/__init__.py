"""The pattern editor. The drawing lives in the browser, in assets/editor; this package serves it."""

from graphlode_app.page.editor.help import HELP
from graphlode_app.page.editor.panel import layout
from graphlode_app.page.editor.routes import add_routes

__all__ = ["HELP", "add_routes", "layout"]
