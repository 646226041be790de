from graphlode_app.modes.near.mode import NearMode

__all__ = ["NearMode"]
