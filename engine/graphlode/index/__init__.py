"""Sorted edge lists, the topology index and the maximum metapath weight index."""
