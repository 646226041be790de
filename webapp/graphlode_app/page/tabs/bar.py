"""The row of tabs under the large picture."""

from collections.abc import Mapping

from dash import html

from graphlode_app.page.view import View
from graphlode_app.ui import widgets
from graphlode_app.ui.widgets import put


def tab_list(
    view: View, titles: Mapping[str, str], current: str, path: str = "inspect.tab"
) -> widgets.Children:
    """A tab puts its name at `path`."""
    tabs = [
        html.Button(
            title,
            role="tab",
            **widgets.acts(put(path, name), put("inspect.folded", False)),
            **widgets.attributes(data_tab=name, aria_selected=name == current),
        )
        for name, title in titles.items()
    ]
    is_tall, is_folded = view.inspect.tall, view.inspect.folded
    up = put("inspect.folded", False) if is_folded else put("inspect.tall", True)
    down = put("inspect.tall", False) if is_tall else put("inspect.folded", True)
    return [
        html.Div(tabs, role="tablist"),
        widgets.icon_button("up", "More room for the tabs", up, disabled=is_tall),
        widgets.icon_button("down", "More room for the picture", down, disabled=is_folded and not is_tall),
    ]
