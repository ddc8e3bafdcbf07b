from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from django.db import DEFAULT_DB_ALIAS, connection, connections, transaction
from django.db.backends.sqlite3.base import DatabaseWrapper


@contextmanager
def consistent_reading() -> Iterator[None]:
    """Make all queries in the block see the database as of one moment, while staff work on."""
    if connection.in_atomic_block:
        yield
        return
    connection.ensure_connection()
    # A deferred transaction takes no write lock on SQLite.
    usual = getattr(connection, "transaction_mode", None)
    connection.transaction_mode = None  # type: ignore[attr-defined]
    try:
        with transaction.atomic():
            if connection.vendor == "postgresql":
                with connection.cursor() as cursor:
                    cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
            yield
    finally:
        connection.transaction_mode = usual  # type: ignore[attr-defined]


@contextmanager
def using_sqlite_file(path: Path) -> Iterator[None]:
    """Switch this thread to a scratch database, while all others go on with the real one."""
    real = connections[DEFAULT_DB_ALIAS]
    scratch = DatabaseWrapper(
        real.settings_dict
        | {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": path,
            "OPTIONS": {"init_command": "PRAGMA synchronous=OFF"},
        }
    )
    connections[DEFAULT_DB_ALIAS] = scratch
    try:
        yield
    finally:
        connections[DEFAULT_DB_ALIAS] = real
        scratch.close()
