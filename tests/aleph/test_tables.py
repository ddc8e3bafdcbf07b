import json
from datetime import date
from io import StringIO

from django.core.management import call_command

from circulation.models import DueDateRule
from library.models import Patron
from serials.models import Item, Period, RoutingList, RoutingMember, Title, Vendor
from serials.services import routing
from tests.aleph.files import SAMPLE, TITLES, dump, reasons
from tests.factories import make_title, open_year

PERIOD = {"rec_key": "10200001001", "sub_library": "main", "copy_from_date": "20200101"}


def output(*arguments):
    call_command(*arguments, "--json", stdout=(text := StringIO()))
    return json.loads(text.getvalue())


def test_the_sample_loads_whole(sample):
    counts = {"titles": 3, "subscriptions": 5, "periods": 6, "routing_lists": 2}
    counts |= {"routing_members": 3, "patrons": 4, "vendors": 2, "due_date_rules": 3}
    assert reasons(sample) == []
    assert {name: sample.created[name] for name in counts} == counts
    periods = Period.objects.filter(subscription__title__issn="1234-5679").order_by("pk")
    assert list(periods.values_list("vendor__email", "ends_on")) == [
        ("nord@example.org", None),
        ("nord@example.org", date(2027, 2, 28)),
        ("sud@example.org", None),
    ]


def test_the_sample_claims_and_lends_as_in_aleph(sample):
    open_year()

    def claims(day):
        due = Item.objects.due_for_claim(day)
        return sorted(due.values_list("period__vendor__code", "title__issn"))

    assert claims(date(2027, 1, 15)) == []
    assert claims(date(2027, 1, 16)) == [("NORD", "1234-5679")]
    assert claims(date(2027, 4, 10)) == [("NORD", "1234-5679")] * 5 + [("SUD", "1234-5679")]
    table = output("due_dates", "MAIN", "--at", "2027-03-01T10:00")
    assert [(each["item_status"], each["borrower_status"], each["due"][:16]) for each in table] == [
        ("01", "02", "2027-03-15T23:59"),
        ("03", "##", "2027-03-01T15:00"),
        ("##", "##", "2027-06-30T18:00"),
    ]


def test_a_rerun_adds_nothing_and_keeps_edits_and_deletions(sample, load):
    Period.objects.update(note="Edited")
    Vendor.objects.update(name="Renamed", email="new@example.org")
    routing.remove_member(RoutingMember.objects.get(patron__code="P002"))
    routing.delete_list(RoutingList.objects.get(sequence=2))
    again = load(SAMPLE)
    assert (reasons(again), +again.created, +again.updated) == ([], {}, {})
    assert (again.skipped["subscriptions"], again.skipped["periods"]) == (5, 6)
    assert set(Period.objects.values_list("note", "vendor__email")) == {
        ("Edited", "new@example.org")
    }
    assert [each.patron.code for each in RoutingMember.objects.all()] == ["P003"]


def test_an_undefined_vendor_is_created_and_named_later(load):
    report = load(*TITLES, z16=dump("Z16", PERIOD | {"vendor_code": "ost", "item_status": 2.0}))
    assert "Vendor OST is defined in no file, and was created without a name." in report.notes
    assert Period.objects.get().item_status.code == "02"
    text = dump("Z70", {"rec_key": "OST", "vendor_name": "Příliv"}).encode("cp1250")
    assert load(z70=text, choices={"*": {"encoding": "cp1250"}}).notes == []
    assert Vendor.objects.get().name == "Příliv"


def test_an_assumed_code_page_is_reported(load):
    report = load(z70=dump("Z70", {"rec_key": "A", "vendor_name": "Süd"}).encode("cp1252"))
    assert "Windows-1252" in report.notes[0]
    assert Vendor.objects.get().name == "Süd"


def test_bad_rows_are_rejected_by_column_and_leave_nothing(load):
    faults = [
        {"copy_from_date": "20270230"},
        {"order_number": "x" * 31, "vendor_code": "NEW"},
        {"delay": "9" * 12},
        {"claim": "X"},
        {"copy_to_date": "20190101"},
        {"rec_key": "99900001001", "order_number": "PO-9"},
    ]
    report = load(*TITLES, z16=dump("Z16", *(PERIOD | each for each in faults)))
    assert [reason.split(".")[0] for reason in reasons(report)] == [
        "Z16_COPY_FROM_DATE is “20270230”",
        f"Z16_ORDER_NUMBER is “{'x' * 31}”",
        "Z16_DELAY is “999999999999”",
        "Z16_CLAIM is “X”",
        "The subscription cannot end before it starts",
        "No title has the ADM number 000000999, for “PO-9”",
    ]
    assert not Vendor.objects.exists()
    assert not Title.objects.filter(subscriptions__isnull=False).exists()


def test_a_system_number_stands_in_only_for_a_title_with_no_adm_number(load):
    make_title("Linked elsewhere", system_number="000000102", adm_number=7)
    free = make_title("Free", system_number="000000103")
    report = load(z16=dump("Z16", PERIOD, PERIOD | {"rec_key": "10300001001"}))
    assert [each.position for each in report.rejected] == [2]
    assert Title.objects.get(adm_number=103, subscriptions__copy_number=1) == free


def test_the_claim_address_and_the_current_address_win(load):
    report = load(
        z72=dump(
            "Z72",
            {"rec_key": f"{'A':20}1", "vendor_em": "orders@example.org", "vendor_tel": "+49 1"},
            {"rec_key": "A 2", "vendor_em": "claims@example.org; x@example.org"},
        ),
        z303=dump("Z303", {"rec_key": "000000000042", "last_name": "Aho", "first_name": "Eli"}),
        z304=dump(
            "Z304",
            {"rec_key": "4201", "address": "Old Road", "date_to": "20200101"},
            {"rec_key": "4202", "address": f"{'Eli Aho':50}Quay 1", "zip": "24103"},
        ),
        z305=dump(
            "Z305",
            {"rec_key": "000000000042ALEPH", "bor_status": "01"},
            {"rec_key": "000000000042ABC50", "bor_status": "7", "expiry_date": "20280131"},
        ),
    )
    assert reasons(report) == []
    assert Vendor.objects.values_list("email", "phone").get() == ("claims@example.org", "+49 1")
    assert Patron.objects.values_list(
        "name", "address", "borrower_status__code", "expires_on"
    ).get() == ("Aho, Eli", "Eli Aho\nQuay 1\n24103", "07", date(2028, 1, 31))


def test_z301_as_a_dump_packed_or_a_rule_a_row(load):
    packed = (SAMPLE / "z301.seqaa").read_text()[17:].strip()
    rule = {"rec_key": "LAW", "op_date": "+", "par_date": 7, "op_hour": "A", "par_hour": 900}
    report = load(
        packed=dump(
            "Z301",
            {"rec_key": "MAIN", "no_lines": 3, "line": packed},
            {"rec_key": "MED", "no_lines": 4, "line": packed},
        ),
        single=dump("Z301", rule | {"item_status": "01"}, rule | {"item_status": "##"}),
    )
    assert [reason[:20] for reason in reasons(report)] == ["Z301_NO_LINES is “4”"]
    assert [(str(each), each.requested_days, each.hour) for each in DueDateRule.objects.all()] == [
        ("MAIN 01/02", 7, "23:59"),
        ("MAIN 03/##", 0, "05:00"),
        ("MAIN ##/##", 10, "18:00"),
        ("LAW 01/##", 7, "09:00"),
        ("LAW ##/##", 7, "09:00"),
    ]
