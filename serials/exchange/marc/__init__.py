"""Reads and writes MARC 21 files, and the fields in them that describe a serial."""
