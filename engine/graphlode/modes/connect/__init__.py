"""Connect: the subgraph that best explains how entities are related (MING: Kasneci et al., 2009)."""
