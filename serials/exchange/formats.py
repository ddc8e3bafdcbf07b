"""Keeps `read_file` importable from here. Formats are listed in `services/file_formats.py`."""

from serials.exchange.marc.files import read_file

__all__ = ["read_file"]
