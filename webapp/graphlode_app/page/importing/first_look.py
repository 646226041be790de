"""What stands above the first questions on a user's own network: the warnings that reading it gave."""

from graphlode_app.page.importing.words import in_dialog_words, without_advice
from graphlode_app.page.modes.examples import has_example_pattern
from graphlode_app.page.view import View
from graphlode_app.ui import widgets
from graphlode_app.ui.widgets import Children, action, put

_SHOWN = 2


def notices(view: View) -> list[Children]:
    """They go once the user asks a question of their own."""
    if view.network.about or view.mode.name != "match" or not has_example_pattern(view):
        return []
    # Those that name an option ask for a decision. The others only count rows.
    warnings, shown = sorted(view.opened.info["warnings"], key=lambda text: " --" not in text), []
    for place, text in enumerate(warnings[:_SHOWN], 1):
        turn = widgets.button("Rank the lowest first", put("match.lowest", True))
        buttons = [turn] * ("--lowest" in text and not view.match_settings.lowest)
        if place == min(len(warnings), _SHOWN):
            title = f"All {len(warnings)} warnings" if len(warnings) > _SHOWN else "How it was read"
            buttons.append(widgets.button(title, action("data", panel="about")))
        shown.append(widgets.notice(in_dialog_words(without_advice(text)), *buttons, kind="stacked warning"))
    return shown
