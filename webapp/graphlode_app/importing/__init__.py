"""Bringing files in through the page, and the library that keeps them."""
