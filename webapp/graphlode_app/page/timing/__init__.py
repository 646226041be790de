"""What the page adds for a log: activity over time, the rows behind an edge, and the timeline."""
