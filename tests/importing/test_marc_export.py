from dataclasses import fields
from datetime import date

import pymarc
import pytest

from library.models import Sublibrary
from serials.exchange.marc.titles import TitleDetails
from serials.models import (
    HoldingsEntry,
    HoldingsRecord,
    LogEntry,
    Pattern,
    Schedule,
    StartingPoint,
    Subscription,
    Title,
)
from serials.services.exporting import marc
from serials.services.importing import import_files
from serials.services.titles import save_title
from tests.importing.marc import FIXED, MONTHLY, holdings, serial

CATALOGUED = serial(
    f"008 {FIXED}",
    "022 __ $a 1234-5679",
    "050 00 $a QH91",
    "246 3_ $a Port review",
    "260 __ $a Kiel : $b Mole, $c 1999-",
    "650 _0 $a Harbours",
    "891 20 $9 853 $8 7 $a no. $w m",
    "891 40 $9 863 $8 7.1 $a 1",
)
HELD = [
    holdings(
        "001 55",
        "004 100",
        "852 8_ $b EAST $c PER $h Z 1 $z Ask",
        f"853 20 $8 1 {MONTHLY}",
        "863 41 $8 1.1 $a 5 $b 3 $i 2027 $j 03",
        "866 _0 $a v.1-4",
        "852 __ $b WEST",
        "854 00 $8 1 $a map",
        "864 40 $8 1.1 $a 1-2",
    ),
    holdings("001 h9", "004 100", "852 __ $b WEST", "854 00 $8 1 $a CD", "864 40 $8 1.1 $a 3"),
]


@pytest.fixture
def collection(load):
    load(CATALOGUED, *HELD, serial("003 A", number="u1", title="Věstník"))
    load(serial("003 B", number="0100", title="Namesake"))
    Title.objects.filter(system_number="100").update(
        title="Harbour news",
        issn="2345-6787",
        publisher="Quay",
        language="dut",
        other_titles="Havennieuws",
        call_number="",
        frequency="Monthly",
    )
    StartingPoint.objects.update(text="$a 5 $b 2 $i 2027 $j 02")
    typed = save_title(Title(title="Typed, with a stop.", other_titles="B\nA", call_number="Z 5"))
    typed.patterns.create(text="$a no. $w m", link=1, current=False)
    for statement in ("no.1\nno.3", "", ""):
        typed.holdings_records.create(statement=statement)


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "out").mkdir()
    return tmp_path / "out"


def data():
    title = "title__system_number"
    place = "sublibrary__code", "collection__code", "call_number_type", "call_number"
    texts = "statement", "supplements_statement", "indexes_statement", "public_note"
    details = [each.name for each in fields(TitleDetails)]
    rows = (
        Title.objects.values_list("system_number", "system_source", *details),
        HoldingsRecord.objects.values_list(title, *place, *texts),
        Pattern.objects.values_list(title, "unit", "link", "text", "current", "starts__text"),
        HoldingsEntry.objects.values_list(
            "pattern__text", "holdings__sublibrary", "sequence", "text"
        ),
    )
    return [sorted(each, key=str) for each in rows]


def empty_the_library():
    for model in (LogEntry, Subscription, Title):
        model.objects.all().delete()


def sequential(folder):
    return marc.write_sequential(
        folder, {pk: pk + 500 for pk in Title.objects.values_list("pk", flat=True)}
    )


def read(path):
    return list(pymarc.MARCReader(path.read_bytes()))


@pytest.mark.parametrize("export", [marc.export, sequential])
def test_an_export_imports_again_to_the_same_data(collection, folder, export):
    before = data()
    assert export(folder) == []
    for is_empty in (False, True, False):
        if is_empty:
            empty_the_library()
        report = import_files([folder])
        del report.created["title_links"]
        assert not report.rejected and data() == before
        assert is_empty or not +report.created + report.updated


def test_the_records_are_plain_marc(collection, folder):
    marc.export(folder)
    edited = read(folder / "titles.mrc")[0]
    assert (edited.title, edited.issn, edited["260"]["b"]) == ("Harbour news", "2345-6787", "Quay")
    assert (edited["008"].data[35:38], edited["650"]["a"]) == ("dut", "Harbours")
    held = read(folder / "holdings.mrc")[0]
    assert (held["001"].data, held["004"].data, held.leader[6]) == ("55", "100", "y")
    assert [str(each) for each in held.get_fields("852", "863", "866")] == [
        "=852  8\\$bEAST$cPER$hZ 1$zAsk",
        "=863  41$81.1$a5$b3$i2027$j03",
        "=866  \\0$80$av.1-4",
        "=866  41$80$av.5:no.3 (2027:mrt)",
    ]


def test_edits_made_after_an_export_stay(collection, folder):
    marc.export(folder)
    HoldingsRecord.objects.update(sublibrary=Sublibrary.objects.get(code="EAST"), statement="All")
    before = data()
    import_files([folder])
    assert data() == before


def test_an_export_does_not_hand_staffs_edits_to_the_catalogue(collection, folder, load):
    marc.export(folder)
    import_files([folder])
    load(CATALOGUED)
    assert Title.objects.get(system_number="100").title == "Harbour news"


def test_links_and_holdings_numbers_come_back(collection, folder):
    numbers = sorted(marc.holdings_numbers().values())
    assert numbers == [55, *range(900_000_001, 900_000_006)]
    links = {title.title: title.pk + 500 for title in Title.objects.all()}
    sequential(folder)
    empty_the_library()
    import_files([folder])
    assert dict(Title.objects.values_list("title", "adm_number")) == links
    assert sorted(int(each.system_number) for each in HoldingsRecord.objects.all()) == numbers


def test_a_copys_own_start(load, folder):
    load(serial(f"853 20 $8 1 {MONTHLY}"))
    copy = Title.objects.get().subscriptions.create(copy_number=3)
    Pattern.objects.get().starts.create(subscription=copy, text="$a 1 $b 1 $i 2027 $j 01")
    marc.export(folder)
    start = read(folder / "holdings.mrc")[0].get_fields("853")[1]
    assert str(start) == "=853  X\\$81$a1$b1$i2027$j01$93"


@pytest.mark.parametrize(
    "rule", ["$w 13 $n every 4 weeks", "$w d $n not on public holidays in DE-BY"]
)
def test_the_rules_in_a_patterns_note_come_back(db, folder, rule):
    text = f"$a no. $i (year) $j (month) $k (day) {rule}"
    pattern = Pattern.objects.create(title=save_title(Title(title="Gazette")), text=text)
    pattern.starts.create(text="$a 1 $i 2027 $j 01 $k 04")
    marc.export(folder)
    assert read(folder / "holdings.mrc")[0]["853"]["n"] == rule.partition("$n ")[2]
    empty_the_library()
    import_files([folder])
    assert Pattern.objects.values_list("text", "needs_attention").get() == (text, False)


def test_a_schedule_is_written_as_its_pattern_or_reported(db, folder):
    common = {"year": "2027", "volume": "1", "first_date": date(2027, 1, 1)}
    Schedule.objects.create(title=save_title(Title(title="Monthly")), **common)
    Schedule.objects.create(
        title=save_title(Title(title="Odd")), issue_every=11, issue_unit="D", **common
    )
    (problem,) = marc.export(folder)
    assert problem.startswith("Odd: no MARC pattern")
    assert not +import_files([folder]).created
    empty_the_library()
    import_files([folder])
    assert Pattern.objects.values_list("title__title", "needs_attention").get() == (
        "Monthly",
        False,
    )


@pytest.mark.parametrize(
    "statement", ["v" * 10_000, "\n".join(["v" * 9_000] * 12)], ids=["field", "record"]
)
def test_a_record_too_long_for_iso_2709_goes_to_marcxml(db, folder, statement):
    save_title(Title(title="Long")).holdings_records.create(statement=statement)
    assert marc.export(folder) == [
        "Long: a record is too long for ISO 2709, and is in too_long.xml."
    ]
    empty_the_library()
    assert not import_files([folder]).rejected
    assert HoldingsRecord.objects.get().statement == statement


def test_alephs_delimiter_in_a_value_is_reported(db, folder):
    save_title(Title(title="Ca$$h"))
    assert sequential(folder) == ["Ca$$h: field 245 holds $$, which was written as $ $."]


def test_queries_do_not_grow_with_the_titles(collection, folder, django_assert_num_queries):
    with django_assert_num_queries(20):
        marc.export(folder)
