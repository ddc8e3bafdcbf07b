"""Makes scratch databases: SQLite files in the run's folder, or new databases on PostgreSQL."""

import secrets
import shutil
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from django.conf import settings
from django.db import connections
from django.db.backends.base.base import BaseDatabaseWrapper


class Database:
    def __init__(self, name: str) -> None:
        self.name = name
        given = connections["default"]
        config: Any = {**given.settings_dict, "NAME": name}
        self.connection: BaseDatabaseWrapper = type(given)(config, "default")

    @contextmanager
    def in_use(self) -> Iterator[None]:
        """Make this database the default one, so that one process can serve several in turn."""
        before = connections["default"]
        connections["default"] = self.connection
        try:
            yield
        finally:
            connections["default"] = before


@contextmanager
def scratch_database(copy_of: Database | None = None) -> Iterator[Database]:
    name = f"serialdesk_benchmark_{secrets.token_hex(6)}"
    if copy_of:
        copy_of.connection.close()
    place = _file if connections["default"].vendor == "sqlite" else _on_the_server
    with place(name, copy_of) as database, closing(database.connection):
        yield database


@contextmanager
def _file(name: str, copy_of: Database | None) -> Iterator[Database]:
    path: Path = settings.DATA_DIR / f"{name}.sqlite3"
    if copy_of:
        shutil.copyfile(copy_of.name, path)
    try:
        yield Database(str(path))
    finally:
        path.unlink(missing_ok=True)


@contextmanager
def _on_the_server(name: str, copy_of: Database | None) -> Iterator[Database]:
    template = f" TEMPLATE {copy_of.name} STRATEGY FILE_COPY" if copy_of else ""
    with closing(Database(connections["default"].settings_dict["NAME"]).connection) as server:
        if server.get_database_version() < (15,):
            template = template.removesuffix(" STRATEGY FILE_COPY")
        server.cursor().execute(f"CREATE DATABASE {name}{template}")
        try:
            yield Database(name)
        finally:
            server.cursor().execute(f"DROP DATABASE {name} WITH (FORCE)")
