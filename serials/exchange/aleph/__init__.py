"""Reads and writes Aleph's tables, as fixed-width files and as delimited dumps."""
