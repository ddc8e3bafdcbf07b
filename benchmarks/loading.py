"""Inserts rows with raw SQL, because the models would take many minutes to write the history."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from django.core.management.color import no_style
from django.db import connection, transaction
from django.db.models import Model

_SQLITE_INDEXES = """
    SELECT 'DROP INDEX "' || name || '"', sql FROM sqlite_master
    WHERE type = 'index' AND sql IS NOT NULL AND tbl_name = %s ORDER BY rowid"""
_POSTGRESQL_INDEXES = """
    SELECT 'DROP INDEX ' || indexrelid::regclass, pg_get_indexdef(indexrelid) FROM pg_index
    WHERE indrelid = %s::regclass AND indexrelid NOT IN (SELECT conindid FROM pg_constraint)"""
_POSTGRESQL_KEYS = """
    SELECT concat('ALTER TABLE ', conrelid::regclass, ' DROP CONSTRAINT ', quote_ident(conname)),
        concat('ALTER TABLE ', conrelid::regclass, ' ADD CONSTRAINT ', quote_ident(conname), ' ',
            pg_get_constraintdef(oid))
    FROM pg_constraint WHERE conrelid = %s::regclass AND contype = 'f'"""


@contextmanager
def indexed_afterwards(*models: type[Model]) -> Iterator[None]:
    is_sqlite = connection.vendor == "sqlite"
    queries = [_SQLITE_INDEXES] if is_sqlite else [_POSTGRESQL_INDEXES, _POSTGRESQL_KEYS]
    with transaction.atomic(), connection.cursor() as cursor:
        statements = []
        for query in queries:
            for model in models:
                cursor.execute(query, [model._meta.db_table])
                statements += cursor.fetchall()
        for drop, _create in statements:
            cursor.execute(drop)
        yield
        for _drop, create in statements:
            cursor.execute(create)
        for reset in connection.ops.sequence_reset_sql(no_style(), models):
            cursor.execute(reset)


def insert(model: type[Model], names: str, rows: Iterable[tuple[object, ...]]) -> None:
    """Insert rows that hold the named columns, and give the other columns their defaults."""
    given = names.split()
    rest = [f for f in model._meta.concrete_fields if f.column not in (*given, "id")]
    defaults = tuple(f.get_db_prep_save(f.get_default(), connection) for f in rest)
    columns = [f'"{name}"' for name in (*given, *(f.column for f in rest))]
    target = f"{model._meta.db_table} ({', '.join(columns)})"
    if connection.vendor == "sqlite":
        statement = f"INSERT INTO {target} VALUES ({', '.join('?' * len(columns))})"
        connection.connection.executemany(statement, (row + defaults for row in rows))
        return
    with connection.connection.cursor().copy(f"COPY {target} FROM STDIN") as copy:
        for row in rows:
            copy.write_row(row + defaults)
