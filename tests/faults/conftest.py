import os
import shutil
import sqlite3
import time
from contextlib import closing
from http.client import HTTPConnection
from urllib.parse import urlencode

import psycopg
import pytest

from tests.postgres import private_postgres
from tests.servers import environment, manage

CSRF_TOKEN = "t" * 32


class Installation:
    """A data folder, on SQLite or on a PostgreSQL that tests may stop."""

    def __init__(self, folder, postgres=None):
        self.folder, self.postgres = folder, postgres
        self.env = environment(folder, **({"DATABASE_URL": postgres.url} if postgres else {}))

    def run(self, *arguments):
        result = manage(self.env, *arguments)
        assert result.returncode == 0, result.stderr
        return result.stdout

    def stage(self, scene, clerks=1):
        code = f"from tests.faults.scenes import *; {scene}; logins({clerks})"
        return [Clerk(key) for key in self.run("shell", "--no-imports", "-c", code).split()]

    def rows(self, query):
        path = self.folder / "serialdesk.sqlite3"
        database = (
            psycopg.connect(self.postgres.url) if self.postgres else sqlite3.connect(path, 30)
        )
        with closing(database):
            return database.execute(query).fetchall()

    def count(self, rows):
        return self.rows(f"SELECT count(*) FROM {rows}")[0][0]

    def wait_for(self, rows):
        deadline = time.monotonic() + 60
        while not self.count(rows):
            assert time.monotonic() < deadline, f"Nothing came into {rows}"
            time.sleep(0.01)


class Clerk:
    def __init__(self, session_key):
        cookies = f"serialdesk={session_key}; csrftoken={CSRF_TOKEN}"
        self.headers = {"Cookie": cookies, "X-CSRFToken": CSRF_TOKEN}

    def ask(self, server, method, path, body=None, kind="application/x-www-form-urlencoded"):
        """The status of the answer."""
        with closing(HTTPConnection(server.url.removeprefix("http://"), timeout=120)) as link:
            link.request(method, path, body, self.headers | {"Content-Type": kind})
            return link.getresponse().status

    def post(self, server, path, **data):
        return self.ask(server, "POST", path, urlencode(data, doseq=True))


@pytest.fixture(scope="session")
def migrated_folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("migrated")
    Installation(folder).run("migrate")
    return folder


@pytest.fixture(scope="session")
def migrated_postgres(tmp_path_factory):
    with private_postgres() as postgres:
        Installation(tmp_path_factory.mktemp("migrated"), postgres).run("migrate")
        postgres.stop()
        yield postgres


@pytest.fixture
def on_postgres(tmp_path, migrated_postgres):
    with private_postgres(copy_of=migrated_postgres) as postgres:
        yield Installation(tmp_path, postgres)


@pytest.fixture
def library(request, tmp_path):
    """On the kind of database that the other tests use."""
    if os.environ.get("DATABASE_URL", "").startswith("postgres"):
        return request.getfixturevalue("on_postgres")
    shutil.copytree(request.getfixturevalue("migrated_folder"), tmp_path, dirs_exist_ok=True)
    return Installation(tmp_path)
