"""Loads other systems' files into the library's data."""

from serials.services.importing.files import import_files
from serials.services.importing.report import Rejection, Report

__all__ = ["Rejection", "Report", "import_files"]
