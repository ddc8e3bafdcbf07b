"""Runs an export in one of the listed formats."""

from pathlib import Path

from django.utils.module_loading import import_string

from library.snapshots import consistent_reading
from serials.services.file_formats import FORMATS


def export_files(form: str, folder: Path) -> list[str]:
    """Write the library's data into the folder, and return what could not be written whole."""
    folder.mkdir(parents=True, exist_ok=True)
    with consistent_reading():
        problems: list[str] = import_string(FORMATS[form].exporter)(folder)
    return problems
