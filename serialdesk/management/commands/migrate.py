import sqlite3
from contextlib import closing
from typing import Any

from django.core.management.commands import migrate
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from serialdesk.backups import new_backup_path

_ADVISORY_LOCK = 853


class Command(migrate.Command):
    """Runs Django's `migrate` on one host at a time, after copying a SQLite database."""

    def handle(self, *args: Any, **options: Any) -> None:
        if connection.vendor == "sqlite":
            if not (options["plan"] or options["check_unapplied"]):
                self.copy_before_upgrade()
            super().handle(*args, **options)
            return
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_lock(%s)", [_ADVISORY_LOCK])
            try:
                super().handle(*args, **options)
            finally:
                cursor.execute("SELECT pg_advisory_unlock(%s)", [_ADVISORY_LOCK])

    def copy_before_upgrade(self) -> None:
        executor = MigrationExecutor(connection)
        if executor.loader.applied_migrations and executor.migration_plan(
            executor.loader.graph.leaf_nodes()
        ):
            path = new_backup_path("before-upgrade", ".sqlite3")
            with closing(sqlite3.connect(path)) as copy:
                connection.connection.backup(copy)
            self.stdout.write(f"The database was copied to {path} before the upgrade.")
