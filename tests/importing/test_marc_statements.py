from datetime import date

import pytest

from serials.models import HoldingsRecord, Issue, Item, Schedule, Title
from serials.services.exporting import marc
from serials.services.importing import import_files
from serials.services.statements import statements_of
from tests.factories import open_year, subscribe
from tests.importing.marc import MONTHLY, serial
from tests.importing.test_marc_export import data, empty_the_library, read
from tests.test_statements import imported_item, main, set_states

PATTERN = (f"853 20 $8 1 {MONTHLY}", "853 X_ $8 1 $a 5 $b 1 $i 2027 $j 01 $3 20270105")


@pytest.fixture(params=["record", "shelf", "schedule", "no pattern"])
def title(request, load, today):
    located = ("852 __ $b MAIN", *PATTERN, "863 40 $8 1.1 $a 1-2", "866 _0 $a Early years")
    load(serial(*{"record": located, "shelf": PATTERN}.get(request.param, ())))
    title = Title.objects.get()
    if request.param == "no pattern":
        imported_item(title, "$a 5 $b 1-2, 4-6 $i 2027")
        return title
    if request.param == "schedule":
        Schedule.objects.create(title=title, year="2027", volume="5", first_date=date(2027, 1, 5))
    copies = [subscribe(title), subscribe(title, at="WEST")]
    open_year()
    set_states(copies[0], "aawaaa")
    set_states(copies[1], "a" * 12)
    return title


@pytest.fixture
def folder(title, tmp_path):
    (tmp_path / "out").mkdir()
    assert marc.export(tmp_path / "out") == []
    return tmp_path / "out"


def test_every_location_gets_its_statement(title, folder):
    record = read(folder / "holdings.mrc")[0]
    coded = [(each["a"], each["b"], each.get("w")) for each in record.get_fields("863")[-2:]]
    assert (record["852"]["b"], coded) == ("MAIN", [("5", "1-2", "g"), ("5", "4-6", None)])
    assert record.get_fields("863")[-1]["8"].startswith(record["853"]["8"] + ".")
    assert "; ".join(each["a"] for each in record.get_fields("866")) == statements_of(title)[0].main


def test_the_same_library_gains_nothing_from_it(title, folder):
    Item.objects.update(state="withdrawn")
    before = data(), main(title)
    report = import_files([folder])
    assert not report.rejected and not +report.created + report.updated
    assert (data(), main(title)) == before


def test_a_library_without_the_items_takes_the_ranges(title, folder):
    before = main(title)
    Item.objects.all().delete()
    Issue.objects.all().delete()
    empty_the_library()
    for _ in range(2):
        assert not import_files([folder]).rejected
        assert main(Title.objects.get()) == before
    assert set(HoldingsRecord.objects.values_list("statement", flat=True)) <= {"", "Early years"}


def test_a_networks_sample_issue_is_not_a_holding(load):
    load(serial("891 20 $9 853 $8 1 $a no.", "891 41 $9 863 $8 1.1 $a 7"))
    load(serial("853 20 $8 1 $a no.", "863 41 $8 1.1 $a 8", number="2", title="Own"))
    assert sorted(map(main, Title.objects.all())) == ["", "no.8"]
