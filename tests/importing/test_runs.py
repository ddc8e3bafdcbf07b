import json
import threading

import pytest
from django.conf import settings
from django.core.management import CommandError, call_command
from django.db import connection

from serials.exchange.errors import DamagedRecord
from serials.models import LogEntry, Pattern, Title
from serials.services.importing import import_files, marc, titles
from tests.importing.marc import MONTHLY, holdings, serial

MIXED = [serial(), serial(), b"junk\x1d", holdings("004 100", f"853 20 $8 1 {MONTHLY}")]


@pytest.mark.parametrize(
    "caller",
    [
        pytest.param("in a transaction", marks=pytest.mark.django_db),
        pytest.param("outside one", marks=pytest.mark.django_db(transaction=True)),
    ],
)
def test_a_dry_run_reports_the_real_run_and_leaves_nothing(marc_file, caller):
    paths = [marc_file(*MIXED)]
    rehearsed = import_files(paths, dry_run=True)
    assert not any(model.objects.exists() for model in (Title, Pattern, LogEntry))
    assert rehearsed == import_files(paths)


def test_others_can_write_during_a_dry_run(transactional_db, marc_file, monkeypatch):
    def add_title():
        Title.objects.create(title="Typed meanwhile")
        connection.close()

    def load_title(*args):
        report = titles.load_title(*args)
        writer = threading.Thread(target=add_title)
        writer.start()
        writer.join(10)
        assert not writer.is_alive()
        return report

    monkeypatch.setattr(marc, "load_title", load_title)
    assert import_files([marc_file(serial())], dry_run=True).created["titles"] == 1
    assert Title.objects.get().title == "Typed meanwhile"
    assert not list(settings.DATA_DIR.glob("dry-run-*"))


def test_a_record_is_loaded_whole_or_not_at_all(load, monkeypatch):
    def fail(*args):
        raise DamagedRecord("No.")

    monkeypatch.setattr(titles, "load_holdings_fields", fail)
    report = load(serial())
    assert (report.created["titles"], len(report.rejected), Title.objects.count()) == (0, 1, 0)


def test_the_command_prints_only_json_and_exits_3(db, marc_file, capfd):
    with pytest.raises(SystemExit) as stop:
        call_command("import_files", marc_file(*MIXED), "--json")
    out, err = capfd.readouterr()
    report = json.loads(out)
    assert (stop.value.code, err) == (3, "")
    assert report["created"] == {"titles": 1, "patterns": 1}
    assert [(each["file"], each["position"]) for each in report["rejected"]] == [("serials.mrc", 3)]


def test_the_command_summarises(db, marc_file, capsys):
    call_command("import_files", marc_file(serial()), "--dry-run")
    out = capsys.readouterr().out
    assert out.splitlines()[1].split() == ["Titles", "1", "0", "0"]
    assert "Nothing was changed" in out


def test_a_missing_path_stops_the_command_before_it_loads(db, marc_file, tmp_path):
    with pytest.raises(CommandError, match="There is no file .*absent.mrc"):
        call_command("import_files", marc_file(serial()), tmp_path / "absent.mrc")
    assert not Title.objects.exists()
