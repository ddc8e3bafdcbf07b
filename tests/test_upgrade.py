"""`releases/schema-1.zip` is a backup that the first release made of its demo, and of one more
invented title: a new series, of which three issues are bound while one of them is on hold."""

import json
import zipfile
from pathlib import Path

import pytest
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from circulation.models import Hold
from serialdesk import backups
from serials.models import Issue, LogEntry

RELEASED = Path(__file__).parent / "releases/schema-1.zip"
OURS = ("serials", "circulation", "library")
pytestmark = pytest.mark.django_db(transaction=True)


def rows(path):
    with zipfile.ZipFile(path) as archive:
        tables = json.loads(archive.read(backups.MANIFEST))["tables"]
        return {
            (name, values[0], column): value
            for name, table in tables.items()
            if name.startswith(OURS)
            for values in map(json.loads, archive.read(f"{name}.jsonl").splitlines())
            for column, value in zip(table["columns"], values, strict=True)
        }


def migrate_in_place():
    with zipfile.ZipFile(RELEASED) as archive:
        manifest = json.loads(archive.read(backups.MANIFEST))
        applied = {(app, name) for app, name in manifest["migrations"]}
        executor = MigrationExecutor(connection)
        executor.migrate([max(node for node in applied if node[0] == app) for app in OURS])
        backups._load(archive, manifest, backups._apps_at(applied))
    MigrationExecutor(connection).migrate(executor.loader.graph.leaf_nodes())


@pytest.mark.parametrize("upgrade", [migrate_in_place, lambda: backups.restore(RELEASED)])
def test_the_first_releases_library_opens_whole(upgrade, tmp_path):
    upgrade()
    backups.back_up(tmp_path / "now.zip")
    before, after = rows(RELEASED), rows(tmp_path / "now.zip")
    hold = Hold.objects.get(patron__code="INVENTED")
    volumes = Issue.objects.filter(title__system_number="X1").values_list("volume", flat=True)

    assert len(before) > 10_000
    assert [key for key in before if after.get(key) != before[key]] == [
        ("circulation.Hold", hold.pk, "item_id")
    ]
    assert hold.item.issue.is_volume
    assert list(dict.fromkeys(volumes)) == ["12", "1"]
    assert all(str(entry) for entry in LogEntry.objects.all())
