"""A sheet on the page. The sort, the chosen columns and the selection are applied in the browser, so that
what is painted here stays the same, and the grid is built only when its content changes."""

from dash import html
from dash_ag_grid import AgGrid

from graphlode_app.page.table.sheet import Column, Sheet
from graphlode_app.page.view import View
from graphlode_app.ui import widgets
from graphlode_app.ui.widgets import Children, action, attributes

SHOWN_SHEET = "shown sheet"
"""Where a tab's memory has the sheet that its grid asks for rows of."""
ROWS_A_REQUEST = 100
_MEASURED_ROWS = 30
_WIDEST = 30


def grid(view: View, sheet: Sheet) -> Children:
    view.memory[SHOWN_SHEET] = sheet
    table = AgGrid(
        id={"sheet": sheet.version},
        columnDefs=[_definition(place, column) for place, column in enumerate(sheet.columns)],
        rowModelType="infinite",
        dashGridOptions={
            "cacheBlockSize": ROWS_A_REQUEST,
            "infiniteInitialRowCount": len(sheet),
            "maxConcurrentDatasourceRequests": 1,
            "rowSelection": {"mode": "singleRow", "checkboxes": False},
            "suppressMultiSort": True,
            "suppressMovableColumns": True,
            "enableBrowserTooltips": True,
            "enableCellTextSelection": True,
            "ensureDomOrder": True,
            "animateRows": False,
        },
        style={"height": None},
    )
    opens = sheet.kind == "matches" or sheet.entities is not None
    about = attributes(data_sheet=sheet.version, data_kind=sheet.kind, data_opens=opens)
    return html.Div([table, _tools(sheet)], id="match-table", key=sheet.version, **about)


def _definition(place: int, column: Column) -> dict[str, object]:
    longest = max(map(len, column.texts(range(min(len(column.values), _MEASURED_ROWS)))), default=0)
    letters = min(max(longest, len(column.title) + 2), _WIDEST)
    wants_largest = column.is_figure and column.title != "Rank"
    return {
        "field": str(place),
        "headerName": column.title,
        "headerTooltip": column.title,
        "tooltipField": str(place),
        "initialHide": not column.shown,
        "sortingOrder": ["desc", "asc", None] if wants_largest else ["asc", "desc", None],
        "minWidth": 7 * letters + 18,
        "flex": 1 if column.is_figure else 3,
        "type": "rightAligned" if column.is_figure else [],
    }


def _tools(sheet: Sheet) -> html.Div:
    switches = [
        html.Button(
            column.title,
            **widgets.acts(widgets.toggle("inspect.columns", column.title)),
            **attributes(data_column=str(place), data_shown=column.shown),
        )
        for place, column in enumerate(sheet.columns)
    ]
    menu = html.Div(switches, role="group", **attributes(aria_label="Columns to show"))
    title = "Save these columns in this order"
    parts = [
        html.Details([html.Summary("Columns", className="button"), menu], id="table-columns"),
        html.Span("Save this table as", className="muted"),
        widgets.button("CSV", action("saveTable", extension="csv"), title=title, id="table-csv"),
        widgets.button("Excel", action("saveTable", extension="xlsx"), title=title, id="table-xlsx"),
    ]
    return html.Div(parts, className="table-tools")
