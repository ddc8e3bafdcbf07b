"""What staff have deleted stays deleted when the same files are imported again."""

from datetime import timedelta

import pytest
from django.utils import timezone

from library.models import Patron
from serials.models import (
    ImportedRecord,
    LogEntry,
    Period,
    RoutingList,
    RoutingMember,
    Schedule,
    Subscription,
    Title,
)
from serials.services import routing, trips
from serials.services.importing import import_files
from serials.services.prediction import delete_schedule
from serials.services.subscriptions import delete_period
from tests.aleph.files import SAMPLE, dump
from tests.aleph.test_items import Z08
from tests.factories import make_title, sublibrary

COPIES = "Title,Frequency,Branch\nTide,monthly,Law\nTide,monthly,Law\n"
PERIODS = "Title,Copy,From,To\nMoor,1,2025,2025\nMoor,1,2026,\nMoor,2,,\n"
LISTS = "Title,List,Member\nTide,Lab,Ada Reed\nTide,Lab,Ben Ash\nTide,Office,Cy Elm\n"
SHEETS = {"copies": COPIES, "periods": PERIODS, "lists": LISTS}


@pytest.fixture
def load(db, today, tmp_path):
    def load_files(*paths, **texts):
        for name, text in texts.items():
            (tmp_path / f"{name}.csv").write_text(text)
        report = import_files([*paths, *(tmp_path / f"{name}.csv" for name in texts)])
        assert report.rejected == []
        return report

    return load_files


def anonymise():
    trips.anonymise(timezone.now().date() + timedelta(2))
    assert not LogEntry.objects.filter(kind="routing").exclude(system_note="").exists()


def member(name):
    return RoutingMember.objects.get(patron__name=name)


def members():
    return sorted(RoutingMember.objects.values_list("patron__name", flat=True))


def aleph_member():
    return RoutingMember.objects.get(patron__code="P002")


def delete_copy(subscription):
    for period in subscription.periods.all():
        delete_period(period)


ALEPH_DELETIONS = {
    "reader": lambda: routing.remove_member(aleph_member()),
    "list": lambda: routing.delete_list(aleph_member().routing_list),
    "routed copy": lambda: delete_copy(aleph_member().routing_list.subscription),
    "period": lambda: delete_period(Period.objects.get(sequence=2)),
}
SHEET_DELETIONS = {
    "reader": lambda: routing.remove_member(member("Ben Ash")),
    "list": lambda: routing.delete_list(member("Ben Ash").routing_list),
    "routed copy": lambda: delete_copy(member("Ben Ash").routing_list.subscription),
    "every copy": lambda: [delete_copy(each) for each in Subscription.objects.all()],
    "period": lambda: delete_period(Period.objects.get(starts_on__year=2025)),
}


@pytest.mark.parametrize("what", ALEPH_DELETIONS)
def test_aleph_tables_bring_back_nothing_after_anonymising(load, what):
    load(SAMPLE)
    ALEPH_DELETIONS[what]()
    anonymise()
    again = load(SAMPLE)
    assert +again.created == {}
    assert any("what staff have deleted was left out" in note for note in again.notes)


@pytest.mark.parametrize("what", SHEET_DELETIONS)
def test_sheets_bring_back_nothing_after_anonymising(load, what):
    load(**SHEETS)
    SHEET_DELETIONS[what]()
    anonymise()
    again = load(**SHEETS)
    assert +again.created == {}
    assert any("what staff have deleted was left out" in note for note in again.notes)


def test_a_deleted_aleph_schedule_stays_deleted(load):
    title = make_title(adm_number=5)
    assert load(z08=dump("Z08", Z08)).created["schedules"] == 1
    delete_schedule(title)
    LogEntry.objects.all().delete()
    assert load(z08=dump("Z08", Z08)).skipped["schedules"] == 1
    assert not Schedule.objects.exists()


def test_the_importer_needs_no_log(load):
    load(SAMPLE, **SHEETS)
    delete_period(Period.objects.get(starts_on__year=2025, subscription__title__title="Moor"))
    Period.objects.filter(sublibrary__code="LAW").update(sublibrary=sublibrary("MAIN"))
    LogEntry.objects.all().delete()
    again = load(SAMPLE, **SHEETS)
    assert +again.created == {}
    assert not LogEntry.objects.exists()


def test_a_removed_reader_stays_off_when_the_patron_was_deleted_too(load):
    load(SAMPLE)
    routing.remove_member(aleph_member())
    Patron.objects.filter(code="P002").delete()
    load(SAMPLE)
    assert not RoutingMember.objects.filter(patron__code="P002").exists()


def test_a_removed_reader_stays_off_when_the_id_has_changed(load):
    load(**SHEETS)
    routing.remove_member(member("Ben Ash"))
    Patron.objects.filter(name="Ben Ash").update(code="B7")
    load(**SHEETS)
    assert members() == ["Ada Reed", "Cy Elm"]


def test_new_rows_load_beside_deleted_ones(load):
    load(**SHEETS)
    routing.remove_member(member("Ben Ash"))
    routing.delete_list(member("Cy Elm").routing_list)
    delete_copy(Subscription.objects.get(title__title="Tide", copy_number=2))
    again = load(
        copies=COPIES + "Tide,monthly,Law\n",
        lists=LISTS + "Tide,Lab,Di Oak\nTide,Office,Ed Yew\nTide,Annex,Cy Elm\n",
    )
    assert again.created["subscriptions"] == 1
    assert members() == ["Ada Reed", "Cy Elm", "Di Oak"]
    assert [each.note for each in RoutingList.objects.all()] == ["Lab", "Annex"]


def test_a_new_aleph_reader_joins_a_list_that_lost_one(load):
    load(SAMPLE)
    routing.remove_member(aleph_member())
    anonymise()
    again = load(SAMPLE, z14=dump("Z14", {"rec_key": "0000001020000101P009", "priority": 3}))
    assert again.created["routing_members"] == 1


def test_a_new_copy_does_not_bring_back_a_removed_schedule(load):
    sheet = "Title,Copy,Schedule year,Schedule date\nTide,1,2027,2027-01-15\n"
    load(copies=sheet)
    delete_schedule(Title.objects.get())
    assert load(copies=sheet.replace(",1,", ",2,")).created["subscriptions"] == 1
    assert not Schedule.objects.exists()


def test_a_rejected_row_or_a_dry_run_is_not_remembered(load, tmp_path):
    path = tmp_path / "first.csv"
    path.write_text("Title,From\nTide,2027\nTide,never\n")
    import_files([path], dry_run=True)
    assert import_files([path]).created["subscriptions"] == 1
    assert load(copies="Title,From\nTide,2027\nTide,2027\n").created["subscriptions"] == 1


def test_the_history_names_no_reader(load):
    load(SAMPLE, **SHEETS)
    stored = repr(list(ImportedRecord.objects.values_list())).casefold()
    words = [word for pair in Patron.objects.values_list("name", "code") for word in pair]
    assert ImportedRecord.objects.exists()
    assert [word for word in words if word.casefold() in stored] == []


def test_every_entry_of_an_import_has_an_action(load):
    load(SAMPLE, **SHEETS)
    assert not LogEntry.objects.filter(action="").exists()
    assert LogEntry.objects.filter(kind="subscription").count() == Period.objects.count()
    assert "Imported from copies.csv." in map(str, LogEntry.objects.all())
