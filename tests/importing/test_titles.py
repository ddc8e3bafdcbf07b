import json

import pytest

from library.models import Role
from serials.models import LogEntry, Title
from serials.services.importing import import_files
from tests.factories import make_user
from tests.importing.marc import BOOK, FIXED, SERIAL, iso, serial, xml


def test_a_serial_becomes_a_title(load):
    user = make_user(Role.MANAGER)
    record = [
        SERIAL,
        "001 77",
        "003 XX-1",
        f"008 {FIXED}",
        "022 __ $a 1234-5678 $a 03178471 (print)",
        "050 00 $a HE551 $b .H3",
        "090 __ $a Z 12 $b H",
        "210 0_ $a Hafenbl.",
        "245 04 $a Das Hafenblatt. $n Reihe B, $p Kräne $h [microform] : $b Berichte / $c Amt.",
        "260 __ $a Kiel : $b Altverlag,",
        "264 31 $a Kiel : $b Neuverlag,",
        "264 _2 $b Vertrieb",
        "310 __ $a Monthly, $b 1999-",
        "880 00 $6 245-01 $a Порт.",
    ]
    report = load(record, by=user)
    title = Title.objects.get()
    assert report.created == {"titles": 1}
    assert title.title == "Das Hafenblatt. Reihe B, Kräne : Berichte"
    assert title.filing_title.startswith("hafenblatt")
    assert title.other_titles == "Hafenbl\nПорт"
    assert (title.issn, title.language, title.publisher) == ("0317-8471", "ger", "Neuverlag")
    assert (title.call_number, title.frequency, title.frequency_code) == ("Z 12 H", "Monthly", "m")
    assert (title.system_number, title.system_source) == ("77", "XX-1")
    assert json.loads(title.source_record)["fields"][0] == {"001": "77"}
    assert list(title.log.values_list("kind", "by")) == [(LogEntry.Kind.TITLE, user.username)]


@pytest.mark.parametrize(
    ("field", "title", "nonfiling"),
    [
        ("00 $a \x98Die\x9c Mole", "Die Mole", 4),
        ("00 $a <<Die>> Mole /", "Die Mole", 4),
        ("04 $a Hē thalassa.", "Hē thalassa", 3),
        ("04 $a Harbours", "Harbours", 0),
        ("00 $a Ports of the U.S.", "Ports of the U.S.", 0),
        ("00 $a Report for ...", "Report for ...", 0),
        ("00 $a Mole $n 2 $b Berichte", "Mole. 2 : Berichte", 0),
        ("00 $a Mo\x00le", "Mole", 0),
        ("00 $a " + "x" * 1200, "x" * 1000, 0),
    ],
    ids=range(9),
)
def test_title_wording(load, field, title, nonfiling):
    load([SERIAL, f"245 {field}"])
    assert Title.objects.values_list("title", "nonfiling_characters").get() == (title, nonfiling)


def test_other_records_are_skipped_and_a_nameless_one_is_rejected(load):
    integrating = serial(leader=SERIAL.replace("nas", "nai"))
    report = load(serial(leader=BOOK), [SERIAL, "001 5"], integrating, serial())
    assert report.as_json() == {
        "created": {"titles": 1},
        "updated": {"titles": 0},
        "skipped": {"other_records": 2},
        "rejected": [
            {"file": "serials.mrc", "position": 2, "reason": "The record has no title (245 $a)."}
        ],
    }


@pytest.mark.parametrize("number", ["100", ""])
def test_importing_again_adds_nothing_even_after_an_edit(load, number):
    load(serial(number=number))
    title = Title.objects.get()
    title.title = "Something quite different"
    title.save()
    report = load(serial(number=number))
    assert (report.created["titles"], report.skipped["titles"]) == (0, 1)
    assert Title.objects.get().title == "Something quite different"
    assert LogEntry.objects.count() == 1


def test_namesakes_without_a_number_are_told_apart_by_publisher(load):
    load(*(serial(f"260 __ $b {name}", number="", title="Report") for name in ("Port", "Mill")))
    assert Title.objects.count() == 2


def test_one_record_in_three_encodings_is_one_title(db, marc_file):
    files = [
        marc_file(serial(title="Bücher"), name="a"),
        marc_file(iso(serial(title="B\xe8ucher"), "latin-1"), name="b"),
        marc_file(xml(serial(title="Bücher")).encode(), name="c"),
    ]
    assert [import_files([file]).skipped["titles"] for file in files] == [0, 1, 1]


def test_a_changed_record_spares_what_staff_edited(load):
    load(serial("260 __ $b Old", "310 __ $a Monthly"))
    Title.objects.update(publisher="Ours")
    report = load(serial("260 __ $b New", "310 __ $a Weekly", title="Harbour review and news"))
    assert report.updated["titles"] == 1
    fields = Title.objects.values_list("title", "publisher", "frequency").get()
    assert fields == ("Harbour review and news", "Ours", "Weekly")
    assert LogEntry.objects.count() == 2


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ([], []),
        (["003 A"], ["003 B"]),
        (["003 SIRSI", "008 990101"], ["003 SIRSI", "008 120304"]),
    ],
)
def test_one_number_from_two_catalogues(load, first, second):
    for _again in range(2):
        load(serial(*first))
        load(serial(*second, title="Mining gazette"))
    assert [title.title for title in Title.objects.all()] == ["Harbour review", "Mining gazette"]


@pytest.mark.parametrize("mark", ["003 A", "022 __ $a 0317-8471"])
def test_a_renamed_title_is_recognised(load, mark):
    load(serial(mark))
    load(serial(mark, title="Coastal quarterly"))
    assert Title.objects.get().title == "Coastal quarterly"


@pytest.mark.parametrize(("stamps", "kept"), [(("1", "2"), "New"), (("1", "1"), "Old")])
def test_two_versions_in_one_file_settle(load, stamps, kept):
    versions = [
        serial(f"005 {stamp}", f"260 __ $b {name}")
        for stamp, name in zip(stamps, ("Old", "New"), strict=True)
    ]
    load(*versions)
    assert load(*versions).updated["titles"] == 0
    assert Title.objects.get().publisher == kept
