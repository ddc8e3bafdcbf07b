from datetime import date

import pytest
from django.db import transaction

from circulation.models import DueDateRule
from library.models import Patron
from serials.models import (
    HoldingsRecord,
    Issue,
    Item,
    Period,
    RoutingList,
    RoutingMember,
    Schedule,
    Title,
    Vendor,
)
from serials.services import holdings, items
from serials.services.check_in import check_in
from serials.services.exporting.aleph import export
from tests.aleph.files import SAMPLE, reasons
from tests.factories import make_title, open_year, patron, route, sublibrary, subscribe, vendor

NOT_CARRIED = {"id", "aleph_sequence", "checked_in_at"}
MODELS = (Vendor, Patron, Schedule, Period, RoutingList, RoutingMember, Issue, Item, DueDateRule)


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "out").mkdir()
    return tmp_path / "out"


def everything():
    def described(row):
        return str(
            {
                f.name: str(getattr(row, f.name))
                for f in row._meta.fields
                if f.name not in NOT_CARRIED
            }
        )

    return {model: sorted(map(described, model.objects.select_related())) for model in MODELS}


def test_the_sample_comes_out_byte_for_byte(sample, folder, time_machine):
    time_machine.move_to("2026-12-01T09:00+01:00")
    assert export(folder) == []
    for name in ("z16.seqaa", "z18.seqaa", "z14.seqaa", "z301.seqaa"):
        assert (folder / name).read_bytes() == (SAMPLE / name).read_bytes()


def test_a_value_too_wide_is_reported_and_cut_between_letters(sample, folder):
    Period.objects.filter(vendor_order_number="NORD-102-1").update(note="x" + "ü" * 50)
    [problem] = export(folder)
    assert problem.startswith("Zeitschrift für Küstenforschung (102/1/1): Z16_NOTE holds 100 bytes")
    line = (folder / "z16.seqaa").read_bytes().splitlines()[0]
    assert (len(line), line[319:419].decode()) == (749, "x" + "ü" * 49 + " ")


def make_library():
    title = make_title("Tide Tables", system_number="SD9")
    Schedule.objects.create(
        title=title,
        year="2027",
        volume="3",
        first_date=date(2027, 1, 31),
        issue_every=6,
        issues_per_volume=2,
        issues_per_cycle=2,
        issue_names="Spring\nAutumn",
    )
    agent = vendor(
        "OST", address='Quay 1\n"Dock", Kiel', phone="+49 1", email="o@example.org", language="en"
    )
    copy = subscribe(title, vendor=agent)
    record = HoldingsRecord.objects.create(title=title, sublibrary=sublibrary(), call_number="T 1")
    holdings.link(copy.current_period, record)
    patron("R1", location="Room 2", barcode="77", address="=A1\nKiel", expires_on=date(2028, 1, 1))
    first, second = open_year()[:2]
    check_in(first, barcode="0012", note="Torn\\cover")
    items.mark(second, Item.State.MISSING)
    route(copy, "R1", "R2")
    extra = Issue(
        title=title,
        values={"a": "4", "b": "2", "i": "2028"},
        date=date(2028, 7, 31),
        predicted=False,
    )
    items.add_items(extra, [copy])
    items.add_items(
        Issue(title=title, description="Map", date=date(2027, 2, 1), predicted=False),
        [],
        sublibrary=sublibrary(),
    )


def test_an_export_imports_again_to_the_same_data(load, folder):
    with transaction.atomic():
        load(SAMPLE)
        Period.objects.filter(subscription__title__adm_number__in=[102, 230]).filter(
            ends_on=None, sequence=1
        ).update(ends_on=date(2026, 12, 31))
        make_library()
        before = everything()
        assert export(folder) == []
        assert Title.objects.get(title="Tide Tables").adm_number is None
        again = load(folder)
        assert (reasons(again), set(+again.created) - {"title_links"}) == ([], set())
        assert everything() == before
        transaction.set_rollback(True)
    assert reasons(load(folder)) == []
    for model, rows in everything().items():
        assert rows == before[model]
    assert not Title.objects.get(title="Tide Tables").patterns.exists()
