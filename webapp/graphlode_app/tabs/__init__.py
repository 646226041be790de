"""The tabs that more than one mode shows."""

from graphlode_app.mode import Tab
from graphlode_app.tabs.details import details
from graphlode_app.tabs.scores import scores
from graphlode_app.tabs.table import table

DETAILS = Tab("details", "Details", details)
SCORES = Tab("scores", "Scores", scores)
TABLE = Tab("table", "Table", table)
