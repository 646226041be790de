"""A second way to grow a seed, for hard patterns: keep each node's candidates, and take the fewest first."""
