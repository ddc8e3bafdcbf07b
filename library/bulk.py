"""Inserting many rows with less work a value than `bulk_create`, which is most of its time."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connections, models

from library.text import DerivedTextField

_STORED_AS_THEY_ARE = frozenset({str, int, bool, type(None)})
_MOST_ROWS_A_STATEMENT = 500


def insert_all(rows: Sequence[models.Model]) -> None:
    """For new rows of one model whose foreign keys are given as ids. Sets their primary keys."""
    if not rows:
        return
    database, meta = connections[DEFAULT_DB_ALIAS], rows[0]._meta
    fields = [field for field in meta.concrete_fields if not field.primary_key]
    columns = [_column(field, rows, database) for field in fields]
    values = list(zip(*columns, strict=True))
    quote = database.ops.quote_name
    into = f"{quote(meta.db_table)} ({', '.join(quote(str(field.column)) for field in fields)})"
    places = f"({', '.join(['%s'] * len(fields))})"
    size = min(database.ops.bulk_batch_size(fields, rows), _MOST_ROWS_A_STATEMENT)
    with database.cursor() as cursor:
        for start in range(0, len(rows), size):
            batch = values[start : start + size]
            sql = f"INSERT INTO {into} VALUES {', '.join([places] * len(batch))} RETURNING id"
            cursor.execute(sql, [value for row in batch for value in row])
            # Keys are given out in the order of the rows, in whatever order they are returned.
            for row, (key,) in zip(
                rows[start : start + size], sorted(cursor.fetchall()), strict=True
            ):
                row.pk, row._state.adding, row._state.db = key, False, DEFAULT_DB_ALIAS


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
