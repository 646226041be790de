"""Looking around a network: its schema, its entities, and guidance for drawing a pattern."""
