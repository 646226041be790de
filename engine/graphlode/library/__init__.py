"""Imported networks on disk, and their export. docs/library.md describes the formats."""
