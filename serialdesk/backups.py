"""Backs a library up to one zip, which restores into either database and into later releases."""

import json
import zipfile
import zlib
from base64 import b64encode
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from tempfile import NamedTemporaryFile, TemporaryDirectory
from typing import Any

from django.apps import apps as installed_apps
from django.apps.registry import Apps
from django.conf import settings
from django.core.exceptions import FieldDoesNotExist, ValidationError
from django.core.management.color import no_style
from django.db import (
    DEFAULT_DB_ALIAS,
    DataError,
    IntegrityError,
    connection,
    connections,
    transaction,
)
from django.db.migrations.executor import MigrationExecutor
from django.db.models import Model
from django.utils import timezone

from library.errors import Refusal
from library.snapshots import consistent_reading, using_sqlite_file

FORMAT = 1
MANIFEST = "serialdesk-backup.json"
_ROWS_AT_ONCE = 2000
# Logins and failed logins are emptied by a restore, but not carried by it.
_NOT_KEPT = {"sessions", "axes"}
Migrations = set[tuple[str, str]]


def new_backup_path(stem: str, suffix: str = ".zip", folder: Path | None = None) -> Path:
    folder = folder or Path(settings.DATA_DIR, "backups")
    folder.mkdir(mode=0o700, exist_ok=True)
    return folder / f"{stem}-{timezone.localtime():%Y%m%d-%H%M%S-%f}{suffix}"


def back_up(path: Path) -> None:
    """Write a backup file, which appears only when complete and which only its owner may read."""
    with NamedTemporaryFile(dir=path.parent, prefix=".backup-", delete=False) as draft:
        try:
            with consistent_reading(), zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED) as archive:
                applied = set(MigrationExecutor(connection).loader.applied_migrations)
                if not applied:
                    raise Refusal("There is no library here to back up. Check SERIALDESK_DATA_DIR.")
                tables = {
                    model._meta.label: _write_rows(archive, model)
                    for model in _kept(_apps_at(applied))
                }
                archive.writestr(
                    MANIFEST,
                    json.dumps({"format": FORMAT, "migrations": sorted(applied), "tables": tables}),
                )
        except BaseException:
            Path(draft.name).unlink()
            raise
    Path(draft.name).replace(path)


def restore(path: Path) -> None:
    """Replace all data with a backup's, in one transaction. The database must be migrated."""
    try:
        with zipfile.ZipFile(path) as archive:
            manifest = json.loads(archive.read(MANIFEST))
            applied = {(app, name) for app, name in manifest["migrations"]}
            known = set(MigrationExecutor(connection).loader.graph.nodes)
            if manifest["format"] > FORMAT or any(
                app not in _NOT_KEPT for app, _name in applied - known
            ):
                raise Refusal(f"{path} is from a newer Serialdesk. Upgrade before you restore it.")
            if known <= applied:
                _load(archive, manifest, installed_apps)
            else:
                _restore_older(archive, manifest, applied & known)
    except (
        zipfile.BadZipFile,
        zlib.error,
        LookupError,
        ValueError,
        TypeError,
        FieldDoesNotExist,
        ValidationError,
        DataError,
        IntegrityError,
    ) as error:
        raise Refusal(
            f"{path} is not a whole Serialdesk backup ({error}). Nothing was changed."
        ) from error


def _restore_older(archive: zipfile.ZipFile, manifest: Any, applied: Migrations) -> None:
    """Restore an older release's backup by first migrating it in a scratch database.

    That way the live database is never migrated backwards.
    """
    with TemporaryDirectory(dir=settings.DATA_DIR) as folder:
        upgraded = Path(folder, "upgraded.zip")
        with using_sqlite_file(Path(folder, "scratch.sqlite3")):
            graph = MigrationExecutor(connection).loader.graph
            last = [
                node
                for node in applied
                if not any(
                    child.key in applied and child.key[0] == node[0]
                    for child in graph.node_map[node].children
                )
            ]
            MigrationExecutor(connection).migrate(sorted(last))
            _load(archive, manifest, _apps_at(applied))
            MigrationExecutor(connection).migrate(graph.leaf_nodes())
            back_up(upgraded)
        restore(upgraded)


def _apps_at(applied: Migrations) -> Apps:
    loader = MigrationExecutor(connection).loader
    return loader.project_state([node for node in applied if node in loader.graph.nodes]).apps


def _kept(apps: Apps) -> list[type[Model]]:
    models = apps.get_models(include_auto_created=True)
    return [model for model in models if model._meta.app_label not in _NOT_KEPT]


def _write_rows(archive: zipfile.ZipFile, model: type[Model]) -> dict[str, Any]:
    columns, count = [field.attname for field in model._meta.concrete_fields], 0
    with archive.open(f"{model._meta.label}.jsonl", "w", force_zip64=True) as file:
        for row in model._base_manager.order_by("pk").values_list(*columns).iterator(_ROWS_AT_ONCE):
            file.write(json.dumps(row, default=_as_text).encode() + b"\n")
            count += 1
    return {"columns": columns, "rows": count}


def _as_text(value: object) -> str:
    return b64encode(value).decode() if isinstance(value, bytes | memoryview) else str(value)


@transaction.atomic
def _load(archive: zipfile.ZipFile, manifest: Any, apps: Apps) -> None:
    tables = [model._meta.db_table for model in apps.get_models(include_auto_created=True)]
    connection.ops.execute_sql_flush(connection.ops.sql_flush(no_style(), tables))
    with connection.cursor() as cursor:
        for model in _kept(apps):
            table = manifest["tables"][model._meta.label]
            fields: list[Any] = [model._meta.get_field(name) for name in table["columns"]]
            names = ", ".join(connection.ops.quote_name(field.column) for field in fields)
            places = ", ".join(["%s"] * len(fields))
            into = connection.ops.quote_name(model._meta.db_table)
            insert = f"INSERT INTO {into} ({names}) VALUES ({places})"
            rows = _read_rows(archive, model, fields)
            while batch := list(islice(rows, _ROWS_AT_ONCE)):
                cursor.executemany(insert, batch)
            if model._base_manager.count() != table["rows"]:
                raise ValueError(f"rows of {model._meta.label} are missing")
        for statement in connection.ops.sequence_reset_sql(no_style(), _kept(apps)):
            cursor.execute(statement)


def _read_rows(
    archive: zipfile.ZipFile, model: type[Model], fields: list[Any]
) -> Iterator[list[Any]]:
    database = connections[DEFAULT_DB_ALIAS]
    with archive.open(f"{model._meta.label}.jsonl") as file:
        for line in file:
            values = zip(fields, json.loads(line), strict=True)
            yield [
                field.get_db_prep_save(field.to_python(value), database) for field, value in values
            ]
