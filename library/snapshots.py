from collections.abc import Iterator
from contextlib import contextmanager

from django.db import connection, transaction


@contextmanager
def consistent_reading() -> Iterator[None]:
    """All queries see the database as of one moment, while staff go on working."""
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
