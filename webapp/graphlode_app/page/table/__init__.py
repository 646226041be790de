"""The Table view: the matches, or a query's groups, in a grid. assets/table follows it in the browser."""

from graphlode_app.page.feature import Feature, Panels
from graphlode_app.page.table import routes
from graphlode_app.page.table.grid import grid
from graphlode_app.page.table.matches import match_sheet
from graphlode_app.page.view import View


def _paint(view: View) -> Panels:
    if not (view.inspect.table and view.answers and hasattr(view.result, "matches")):
        return {}
    return {"table": grid(view, view.of_result(("sheet", *view.evidence), lambda: match_sheet(view)))}


FEATURE = Feature(install=routes.install, paint=_paint)
