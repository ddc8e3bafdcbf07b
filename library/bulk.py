"""Inserts many rows faster than `bulk_create`, which spends most of its time preparing values."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connections, models

from library.text import DerivedTextField

_STORED_AS_THEY_ARE = frozenset({str, int, bool, type(None)})


def insert_all(rows: Sequence[models.Model]) -> None:
    """Insert new rows of one model and set their primary keys. Give foreign keys as ids."""
    if not rows:
        return
    database, meta = connections[DEFAULT_DB_ALIAS], rows[0]._meta
    fields = [field for field in meta.concrete_fields if not field.primary_key]
    columns = [_column(field, rows, database) for field in fields]
    values = list(zip(*columns, strict=True))
    names = [str(field.column) for field in fields]
    insert = _copy if database.vendor == "postgresql" else _insert
    for row, key in zip(rows, insert(database, meta.db_table, names, values), strict=True):
        row.pk, row._state.adding, row._state.db = key, False, DEFAULT_DB_ALIAS


def _insert(database: Any, table: str, names: list[str], rows: list[tuple]) -> list[int]:
    places, keys = f"({', '.join(['%s'] * len(names))})", []
    size = database.ops.bulk_batch_size(names, rows)
    with database.cursor() as cursor:
        for start in range(0, len(rows), size):
            batch = rows[start : start + size]
            cursor.execute(
                f"INSERT INTO {_target(database, table, names)} "
                f"VALUES {', '.join([places] * len(batch))} RETURNING id",
                [value for row in batch for value in row],
            )
            # Keys are given out in the order of the rows, in whatever order they are returned.
            keys += sorted(key for (key,) in cursor.fetchall())
    return keys


def _copy(database: Any, table: str, names: list[str], rows: list[tuple]) -> list[int]:
    """Insert rows with PostgreSQL's COPY, drawing their keys first because it returns none."""
    with database.cursor() as cursor, database.wrap_database_errors:
        cursor.execute(
            "SELECT nextval((SELECT pg_get_serial_sequence(%s, 'id'))) FROM generate_series(1, %s)",
            [table, len(rows)],
        )
        keys = sorted(key for (key,) in cursor.fetchall())
        with cursor.copy(f"COPY {_target(database, table, ['id', *names])} FROM STDIN") as copy:
            for key, row in zip(keys, rows, strict=True):
                copy.write_row((key, *row))
    return keys


def _target(database: Any, table: str, names: list[str]) -> str:
    quote = database.ops.quote_name
    return f"{quote(table)} ({', '.join(map(quote, names))})"


def _column(field: models.Field, rows: Sequence[models.Model], database: Any) -> list[Any]:
    if isinstance(field, DerivedTextField):
        return [field.pre_save(row, True) for row in rows]
    values = [getattr(row, field.attname) for row in rows]
    kinds = set(map(type, values))
    if kinds <= _STORED_AS_THEY_ARE and not isinstance(field, models.JSONField):
        return values
    if kinds <= {date, type(None)}:
        prepared = {value: field.get_db_prep_save(value, database) for value in set(values)}
        return [prepared[value] for value in values]
    return [field.get_db_prep_save(value, database) for value in values]
