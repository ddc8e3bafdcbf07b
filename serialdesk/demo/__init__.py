"""Loads an invented library, dated relative to today, into a database of its own."""

from pathlib import Path

from django.conf import settings
from django.db import connection, transaction
from django.utils import timezone

from serialdesk.demo.build import build_library


def _stamp() -> Path:
    return Path(settings.DATA_DIR, "built_on")


def discard_if_stale() -> None:
    """Discard a demo that was built before today, because its dates are relative to that day."""
    if not _stamp().exists() or _stamp().read_text() != timezone.localdate().isoformat():
        connection.close()
        _stamp().unlink(missing_ok=True)
        for file in Path(settings.DATA_DIR).glob("serialdesk.sqlite3*"):
            file.unlink()


def load_once() -> None:
    if not _stamp().exists():
        with transaction.atomic():
            build_library()
        _stamp().write_text(timezone.localdate().isoformat())
