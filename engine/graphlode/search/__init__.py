"""Ranking while matching: the plan, its bounds and the compiled kernel."""
