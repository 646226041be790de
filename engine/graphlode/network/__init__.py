"""The network as immutable flat arrays, and how tables become one."""
