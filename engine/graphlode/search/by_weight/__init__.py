"""The plan by weight: grow matches from the heaviest edges, through lists that are sorted best first."""
