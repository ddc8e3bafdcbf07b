import pytest

from serials.models import HoldingsEntry, HoldingsRecord, LogEntry, Pattern, StartingPoint, Title
from serials.services.importing import import_files
from tests.importing.marc import BOOK, MONTHLY, holdings, serial

PATTERN = f"853 20 $8 1 {MONTHLY}"


def adm(number, title_number):
    return (
        f"{number:09} FMT   L AD\n{number:09} LKR   L $$aADM$$lXYZ01$$b{title_number:09}\n".encode()
    )


@pytest.fixture
def link(db, marc_file):
    titles = marc_file(
        serial(number="1"), serial(number="2", title="Orchards"), serial(number="3", leader=BOOK)
    )
    return lambda *links: import_files([marc_file(*links, name="adm.seq"), titles])


def test_adm_records_link_by_lkr(link):
    links = adm(2, 1), adm(1, 2), adm(3, 3), adm(4, 99)
    report = link(*links)
    assert (report.created["title_links"], report.skipped["title_links"]) == (2, 2)
    assert dict(Title.objects.values_list("system_number", "adm_number")) == {"1": 2, "2": 1}
    again = link(*links)
    assert not +again.created and not again.rejected


@pytest.mark.parametrize("second", [adm(5, 2), adm(6, 1)])
def test_a_conflicting_link_is_rejected(link, second):
    (rejection,) = link(adm(5, 1), second).rejected
    assert "“Harbour review” has ADM record 5" in rejection.reason and "LKR" in rejection.row


def test_a_holdings_record(load):
    report = load(
        serial(),
        holdings(
            "001 000000055",
            "004 from an earlier system",
            "852 0_ $b main $c per $h QH91 $i .H3 $k Folio $x Mould $z Ask at the desk",
            PATTERN,
            "863 41 $8 1.1 $a 5 $b 3 $i 2027 $j 03",
            "866 _0 $a v.1-2 $x Bind these $z Lacks no. 3",
            "866 _0 $a v.4",
            "867 _0 $a Maps 1-3",
            "868 _0 $a Index 1/4",
            "LKR __ $a HOL $b 000000100",
        ),
    )
    record = HoldingsRecord.objects.get()
    assert (record.system_number, record.sublibrary.code, record.collection.code) == (
        "000000055",
        "MAIN",
        "PER",
    )
    assert (record.call_number_type, record.call_number) == ("0", "Folio QH91 .H3")
    assert (record.statement, record.public_note) == ("v.1-2 <Lacks no. 3>\nv.4", "Ask at the desk")
    assert (record.supplements_statement, record.indexes_statement) == ("Maps 1-3", "Index 1/4")
    assert record.entries.count() == report.created["holdings_records"] == 1
    assert any("Mould" in str(row) for row in LogEntry.objects.values_list())


TWO_PLACES = serial(
    "852 __ $b EAST",
    "853 20 $8 1 $a no.",
    "863 40 $8 1.1 $a 1-9",
    "852 __ $b WEST",
    "853 20 $8 1 $a v.",
    "863 40 $8 1.1 $a 2",
    "866 _0 $a v.1",
)


def test_each_852_owns_the_fields_after_it(load):
    load(TWO_PLACES)
    names = "holdings__sublibrary__code", "holdings__statement", "pattern__text", "text"
    assert list(HoldingsEntry.objects.values_list(*names)) == [
        ("EAST", "", "$a no.", "$a 1-9"),
        ("WEST", "v.1", "$a v.", "$a 2"),
    ]


def test_a_rerun_keeps_what_staff_edited_or_deleted(load):
    load(TWO_PLACES)
    HoldingsRecord.objects.first().delete()
    HoldingsRecord.objects.update(call_number="Z 1", statement="v.1-2")
    assert not +load(TWO_PLACES).created
    assert HoldingsRecord.objects.get().statement == "v.1-2"


def test_unnumbered_records_for_one_shelf_both_load(load):
    records = [holdings("001 100", "852 __ $b EAST", f"866 _0 $a v.{n}") for n in (1, 2)]
    assert load(serial(), *records).created["holdings_records"] == 2
    assert not +load(*records).created


def test_values_too_long_for_their_columns(load):
    report = load(serial(f"852 __ $b Library of the Harbour Board $h {'9' * 201}"))
    record = HoldingsRecord.objects.get()
    assert record.sublibrary.name == "Library of the Harbour Board"
    assert len(record.call_number) == 200 and "was cut" in report.notes[-1]


def test_an_853x_with_a_copy_number_waits_for_its_subscription(load):
    record = serial(PATTERN, "853 X_ $8 1 $9 00002 $a 9 $b 1 $i 2031 $j 01")
    assert "has no copy 2" in load(record).notes[0]
    assert Pattern.objects.get().needs_attention
    copy = Title.objects.get().subscriptions.create(copy_number=2)
    assert load(record).created["starting_points"] == 1
    assert not +load(record).created
    start = StartingPoint.objects.get()
    assert (start.subscription, start.text) == (copy, "$a 9 $b 1 $i 2031 $j 01")
    assert not start.pattern.needs_attention
    start.delete()
    assert not +load(record).created
