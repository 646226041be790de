"""Connect: the subgraph that best explains how entities are related (Kasneci, Elbassuoni and Weikum, 2009)."""
