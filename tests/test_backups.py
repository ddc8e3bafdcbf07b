import json
import sqlite3
import zipfile
from contextlib import closing

import pytest
from django.core.management import CommandError, call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from library.snapshots import using_sqlite_file
from serialdesk import backups
from serials.models import Title
from tests.factories import make_title
from tests.postgres import private_postgres
from tests.servers import Session, environment, manage, serving


def succeeds(env, *arguments):
    result = manage(env, *arguments)
    assert result.returncode == 0, result.stderr
    return result.stdout.strip()


def tables(path):

    with zipfile.ZipFile(path) as archive:
        names = [name for name in archive.namelist() if name.endswith(".jsonl")]
        return {
            name: [json.loads(line) for line in archive.read(name).splitlines()] for name in names
        }


def test_a_library_moves_from_sqlite_to_postgresql_while_both_are_serving(tmp_path):
    with serving(environment(tmp_path), "--demo") as old:
        first = succeeds(environment(tmp_path / "demo"), "backup")
    with private_postgres() as postgres:
        env = environment(tmp_path / "new", DATABASE_URL=postgres.url)
        with serving(env) as new:
            succeeds(env, "restore", first)
            second = succeeds(env, "backup", tmp_path / "second.zip")
            session = Session(new.url, old.password)
            assert "Lighthouse Weekly" in session.get("/titles/")
            assert "Title saved." in session.post("/titles/add/", title="After the move")
    before, after = tables(first), tables(second)
    assert len(before["serials.Item.jsonl"]) > 300
    # Daily work may have run on the new server meanwhile.
    busy = ("library.DailyTask", "library.Letter", "circulation.Loan")
    assert {
        name for name in before if before[name] != after[name] and not name.startswith(busy)
    } == set()


@pytest.mark.django_db(transaction=True)
def test_a_restore_replaces_all_or_nothing_and_keeps_what_it_replaced(tmp_path, settings):
    settings.DATA_DIR, whole, cut = tmp_path, tmp_path / "whole.zip", tmp_path / "cut.zip"
    make_title("Earlier")
    call_command("backup", whole)
    make_title("Later")
    with zipfile.ZipFile(whole) as source, zipfile.ZipFile(cut, "w") as target:
        for name in source.namelist():
            target.writestr(name, b"" if name == "serials.Title.jsonl" else source.read(name))
    with pytest.raises(CommandError, match="rows of serials.Title are missing"):
        call_command("restore", cut)
    assert Title.objects.count() == 2

    call_command("restore", whole)
    assert [title.title for title in Title.objects.all()] == ["Earlier"]
    assert len(tables(max((tmp_path / "backups").iterdir()))["serials.Title.jsonl"]) == 2


@pytest.mark.django_db(transaction=True)
def test_an_older_library_is_copied_before_its_upgrade_and_its_backup_still_restores(
    tmp_path, settings
):
    settings.DATA_DIR = tmp_path
    with using_sqlite_file(tmp_path / "old.sqlite3"):
        call_command("migrate", verbosity=0)
        make_title("Old")
        MigrationExecutor(connection).migrate([("admin", "0001_initial")])
        backups.back_up(tmp_path / "old.zip")
        assert not (tmp_path / "backups").exists()
        call_command("migrate", verbosity=0)
    [copy] = (tmp_path / "backups").iterdir()
    with closing(sqlite3.connect(copy)) as database:
        assert database.execute(
            "SELECT count(*) FROM django_migrations WHERE app = 'admin'"
        ).fetchone() == (1,)

    backups.restore(tmp_path / "old.zip")
    assert Title.objects.get().title == "Old"
