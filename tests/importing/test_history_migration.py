"""A library that upgrades keeps what its log knew about earlier imports."""

from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from library.models import Patron
from serials.models import LogEntry, Period, RoutingMember, Schedule, Subscription, Title
from serials.services.importing import import_files
from tests.aleph.files import TITLES, dump
from tests.factories import make_title, patron, route, sublibrary, subscribe

RELEASED = ("serials", "0002_search_index")
WORDINGS = {
    "Tide": ("Subscription added", "Deleted: Copy 2", "List", "added", "removed", "deleted"),
    "Flut": (
        "Abonnement angelegt",
        "Gelöscht: Exemplar 2",
        "Liste",
        "hinzugefügt",
        "entfernt",
        "gelöscht",
    ),
}


def write(title, copy, kind, *notes, at="MAIN"):
    for note in notes:
        LogEntry.objects.create(
            title=title, subscription=copy, sublibrary=sublibrary(at), kind=kind, system_note=note
        )


def sheet_title(name):
    """Copy 2, Ben and list 2 came from sheets and were deleted; copy 1 was moved from LAW."""
    title = make_title(name)
    added, deleted, a_list, joined, left, gone = WORDINGS[name]
    route(copy := subscribe(title), "A")
    title.log.all().delete()
    write(title, copy, "subscription", added, at="LAW")
    write(title, None, "subscription", added, f"{deleted}, 2026-01-01 – 2026-12-31", at="LAW")
    write(title, copy, "routing", "", f"{a_list} 1, Reed, Ada: Ash, Ben {left}")
    write(title, copy, "routing", f"{a_list} 2, Elm, Cy: Elm, Cy {joined}")
    write(title, copy, "routing", f"{a_list} 2, Elm, Cy: {gone}")


def aleph_title():
    """Each copy has one list with one reader. Copies 1 and 2 had more, and copy 4 is gone."""
    title = Title.objects.get(adm_number=102)
    copies = [subscribe(title) for _copy in range(3)]
    for copy, code in zip(copies, "DEF", strict=True):
        route(copy, code)
    title.log.all().delete()
    for number, copy in enumerate([*copies, None], 1):
        write(title, copy, "subscription", f"Imported from Aleph [Z16 {number} 1]")
    receipts = ["[Z18 1 1]", "[Z18 1 2]", f"[Z14 1 1 {Patron.objects.get(code='B').pk}]"]
    write(title, copies[0], "routing", *(f"Aus Aleph importiert {each}" for each in receipts))
    write(title, copies[1], "routing", "", "", "", "")
    write(title, copies[2], "routing", "", "")
    write(title, None, "prediction", "Imported from Aleph [Z08]")


def upgrade_from_the_release():
    """Return the log's rows as they were before and after."""
    executor = MigrationExecutor(connection)
    latest = executor.loader.graph.leaf_nodes()
    executor.migrate([RELEASED])
    entries = executor.loader.project_state(RELEASED).apps.get_model("serials.LogEntry").objects
    before = list(entries.values())
    MigrationExecutor(connection).migrate(latest)
    return before, list(entries.values())


def test_an_upgraded_library_gets_nothing_back(transactional_db, today, tmp_path):
    def created(text):
        (tmp_path / "file.csv").write_text(text)
        report = import_files([tmp_path / "file.csv"])
        assert report.rejected == []
        return +report.created

    def rows(table, *keys, **cells):
        return dump(table, *({"rec_key": f"000000102{key}", **cells} for key in keys))

    for code, name in {"A": "Reed, Ada", "B": "Ash, Ben", "C": "Elm, Cy", "N": "New, Di"}.items():
        patron(code, name=name)
    import_files(TITLES)
    aleph_title()
    for name in WORDINGS:
        sheet_title(name)

    before, after = upgrade_from_the_release()

    assert after == before
    assert created(rows("Z16", "00004001", sub_library="MAIN", copy_from_date="20200101")) == {}
    assert created(rows("Z18", "0000102", "0000202", "0000401", id="B")) == {}
    assert created(rows("Z14", "0000101B", "0000102C", "0000201B", "0000401B", group=1)) == {}
    assert created(rows("Z14", "0000101N", "0000301C", group=1)) == {"routing_members": 2}
    assert created(rows("Z08", "", issue_date="20270101")) == {}
    assert not Schedule.objects.exists()
    for name in WORDINGS:
        assert created(f"Title,Branch\n{name},LAW\n{name},LAW\n") == {}
        assert created(f"Title,Copy,From\n{name},2,2026\n") == {}
        assert created(f"Title,List,Member ID\n{name},1,B\n{name},2,N\n{name},Lab,C\n") == {}
        assert created(f"Title,List,Member ID\n{name},1,N\n") == {"routing_members": 1}

    RoutingMember.objects.filter(patron__code__in=["A", "F"]).delete()
    assert created("Title,Member ID\nTide,A\n") == {}
    assert created(rows("Z14", "0000301F", group=1)) == {}
    Subscription.objects.filter(title__title="Tide").delete()
    assert created("Title,Copy,From\nTide,1,2027\n") == {}
    assert not Period.objects.filter(subscription__title__title="Tide").exists()
