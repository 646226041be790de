"""The one search: a problem, a plan for it, and a sink for its matches. Start at search.py."""
