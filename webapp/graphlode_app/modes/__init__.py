"""The modes, in the order of their buttons."""

from graphlode_app.mode import Mode
from graphlode_app.modes.connect import ConnectMode
from graphlode_app.modes.like import LikeMode
from graphlode_app.modes.match import MatchMode
from graphlode_app.modes.near import NearMode

MODES: tuple[Mode, ...] = (
    MatchMode(),
    NearMode(),
    LikeMode(),
    ConnectMode(),
)
