"""The parts of the app that are not modes, in the order in which they appear and paint."""

from graphlode_app.page import (
    casefile,
    counting,
    editor,
    entity,
    exporting,
    importing,
    land,
    presenting,
    strip,
    table,
)
from graphlode_app.page.feature import Feature
from graphlode_app.ui import pictures

FEATURES = (
    Feature(install=lambda app, workbench: editor.add_routes(app.server, workbench.networks.get)),
    Feature(install=lambda app, _: pictures.install(app)),
    importing.FEATURE,
    Feature(install=exporting.install, results_bar=exporting.menu),
    strip.FEATURE,
    table.FEATURE,
    counting.FEATURE,
    land.FEATURE,
    entity.FEATURE,
    casefile.FEATURE,
    Feature(presenting.install, top_bar=presenting.buttons, overlay=presenting.overlay, help=presenting.HELP),
)
