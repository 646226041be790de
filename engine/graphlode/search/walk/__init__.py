"""The plans that walk through lists by node or by time, and can count and stream. See docs/events.md."""
