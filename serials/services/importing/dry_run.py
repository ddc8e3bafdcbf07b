"""Makes a dry run by doing a real run and throwing its changes away."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from django.conf import settings
from django.db import DEFAULT_DB_ALIAS, connections, transaction

from library.snapshots import using_sqlite_file


@contextmanager
def discarding_changes() -> Iterator[None]:
    real = connections[DEFAULT_DB_ALIAS]
    # A caller's open transaction has SQLite's lock already, and changes that a copy would miss.
    with _on_a_copy() if real.vendor == "sqlite" and not real.in_atomic_block else _rolled_back():
        yield


@contextmanager
def _rolled_back() -> Iterator[None]:
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


@contextmanager
def _on_a_copy() -> Iterator[None]:
    real = connections[DEFAULT_DB_ALIAS]
    real.ensure_connection()
    # The copy holds patrons' data, so it stays in the private data folder.
    with TemporaryDirectory(prefix="dry-run-", dir=settings.DATA_DIR) as folder:
        path = Path(folder) / "copy.sqlite3"
        with closing(sqlite3.connect(path)) as target:
            real.connection.backup(target)
        with using_sqlite_file(path):
            yield
