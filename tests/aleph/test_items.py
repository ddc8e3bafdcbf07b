from datetime import date

import pytest

from serials.exchange.aleph import fixed
from serials.exchange.aleph.layouts import LAYOUTS
from serials.models import Issue, Item, Schedule, StartingPoint
from tests.aleph.files import SAMPLE, dump, item, reasons
from tests.factories import make_title, open_year, subscribe

Z08 = {
    "rec_key": 5,
    "template": "Bd. $V, Heft $I ($Y)",
    "issue_date": "20250110",
    "volume_period": 1,
    "volume_period_type": "Y",
    "no_issue_per_volume": 4,
    "no_issue_over_volume": 4,
    "interval_count": 3,
    "interval_type": "M",
}


def expected(copy, adm=102, level="b"):
    open_year()
    items = Item.objects.expected().filter(title__adm_number=adm, subscription__copy_number=copy)
    return [int(each.issue.values[level]) for each in items.in_issue_order()]


def test_copies_share_an_issue_and_each_carries_on_after_its_own(load):
    rows = [item(10 * n + copy, n, copy=copy) for n in (1, 2) for copy in (1, 2)]
    report = load(SAMPLE, z30=dump("Z30", *rows, item(40, 3, copy=1, issue_date="20270305")))
    assert (reasons(report), report.created["items"]) == ([], 5)
    assert list(Issue.objects.values_list("date", "predicted")) == [
        (date(2027, 1, 1), False),
        (date(2027, 1, 1), False),
        (date(2027, 3, 5), True),
    ]
    assert (expected(1), expected(2)) == (list(range(4, 13)), list(range(3, 13)))


@pytest.mark.parametrize(
    "rows",
    [
        [item(1, 1), item(2, "3.0", volume="41.0")],
        [item(1, "1-3", material="ISSBD")],
        [item(1, "", volume="", chronological_j=3)],
    ],
)
def test_items_with_no_link_are_not_repeated(load, rows):
    load(SAMPLE, z30=dump("Z30", *rows))
    assert expected(1) == expected(2) == list(range(4, 13))


def test_a_starting_point_years_before_the_items(sample, load):
    start = StartingPoint.objects.filter(pattern__title__adm_number=102)
    start.update(text="$a 34 $b 1 $i 2020 $j 01 $3 20200105")
    text = dump("Z30", item(1, 2))
    load(z30=text)
    assert start.get().text.startswith("$a 41 $b 3 $i 2027 $j 03 $3 20270305")
    start.update(text="$a 41 $b 1 $i 2027 $j 01")
    again = load(z30=text)
    assert (again.skipped["items"], start.get().text) == (1, "$a 41 $b 1 $i 2027 $j 01")


def test_a_pattern_that_comes_in_a_later_import_starts_after_the_items(load):
    records = (SAMPLE / "abc01.seq").read_text()
    without = "".join(line for line in records.splitlines(True) if " 853" not in line)
    load(SAMPLE / "abc50.seq", abc01=without, z30=dump("Z30", item(1, 1), item(2, 2)))
    assert not StartingPoint.objects.exists()
    for _run in range(2):
        assert reasons(load(abc01=records)) == []
        start = StartingPoint.objects.get(pattern__title__adm_number=102)
        assert start.text.startswith("$a 41 $b 3 $i 2027 $j 03")


def test_running_numbers_with_no_dates(load):
    load(SAMPLE, z30=dump("Z30", item(1, "", adm=230, volume=904, year="")))
    assert expected(1, 230, "a")[:2] == [905, 906]


@pytest.mark.parametrize("copy", [0, 1])
def test_a_schedule_carries_on_within_a_volume(load, copy):
    subscribe(make_title(adm_number=5), starts_on=date(2020, 1, 1))
    rows = [item(n, n, adm=5, copy=copy) for n in (1, 2)]
    assert reasons(load(z08=dump("Z08", Z08), z30=dump("Z30", *rows))) == []
    assert expected(1, 5) == [3, 4]
    assert Issue.objects.last().description == "Bd. 41, Heft 4 (2027)"
    assert Schedule.objects.values_list("year", "volume").get() == ("2028", "42")


def test_a_schedule_begun_within_a_volume_moves_on_after_its_last_number(load):
    title = make_title(adm_number=5)
    subscribe(title, starts_on=date(2020, 1, 1))
    load(z08=dump("Z08", Z08))
    first = Schedule.objects.get().first_date
    Schedule.objects.update(number=3, first_date=first.replace(month=first.month + 6))
    load(z30=dump("Z30", *(item(n, n, adm=5, copy=1) for n in (3, 4))))
    assert Schedule.objects.values_list("volume", "number").get() == ("42", 1)
    assert expected(1, 5) == []


def test_an_inconsistent_schedule_is_rejected(load):
    make_title(adm_number=5)
    [reason] = reasons(load(z08=dump("Z08", Z08 | {"no_issue_per_volume": 12})))
    assert reason.startswith("Z08_NO_ISSUE_PER_VOLUME is “12”. So many issues do not fit")


def test_states(sample, load):
    rows = [
        item(1, 1, copy=1, arrival_date="20270109", item_process_status="NA"),
        item(2, 2, copy=1, expected_arrival_date="20270215", item_process_status="CL"),
        item(3, 3, copy=1, expected_arrival_date="20270315", arrival_date="00000000"),
        item(4, 4, copy=1, item_process_status="NP"),
        item(5, 5, copy=1, item_process_status="BD", open_date="20270201"),
    ]
    load(z30=dump("Z30", *rows))
    assert [
        (each.status, each.arrived_on, each.next_claim_on) for each in Item.objects.order_by("pk")
    ] == [
        ("arrived", date(2027, 1, 9), None),
        ("claimed", None, date(2027, 3, 1)),
        ("expected", None, None),
        ("not_published", None, None),
        ("arrived", date(2027, 2, 1), None),
    ]


def test_an_item_opened_here_is_checked_in_and_not_doubled(sample, load):
    count = len(open_year())
    report = load(z30=dump("Z30", item(1, 1, copy=1, barcode="B1")))
    assert (report.updated["items"], Item.objects.count()) == (1, count)
    assert Item.objects.get(barcode="B1").state == "arrived"


def test_untidy_numbering_sorts_in_order(load):
    make_title(adm_number=5)
    order = [(9, "1-6", 1990), (10, "1-", 1991), (0, "2-12", 2008), (0, "1-4", 2009)]
    order += [(2021, number, 2021) for number in ("2", "6", "6.1", "10", "97-123")]
    rows = [item(n, b, adm=5, volume=a, year=i) for n, (a, b, i) in enumerate(order, 1)]
    load(z30=dump("Z30", *reversed(rows)))
    assert [each.aleph_sequence for each in Item.objects.in_issue_order()] == list(range(1, 10))


def test_rejections_name_the_item_and_books_are_passed_over(sample, load):
    rows = [item(1, 1, barcode="B1"), item(2, 2, barcode="b1"), item(1, 7, adm=9, barcode="B7")]
    report = load(z30=dump("Z30", *rows, item(1, 1, adm=8, material="BOOK")))
    assert "has this barcode already" in reasons(report)[0]
    assert "000000009, for “Bd. 41, Heft 7 (2027), B7”" in reasons(report)[1]
    assert (report.skipped["other_records"], Issue.objects.count()) == (1, 1)


def test_fixed_width_items(sample, load):
    cells = {name.upper(): str(value) for name, value in item(1, 2, copy=2).items()}
    cells |= {"DOC_NUMBER": "102", "ITEM_SEQUENCE": "10", "CALL_NO": "$$hZs Kü$$i12"}
    load(z30=fixed.write(LAYOUTS["Z30"], cells)[0] + b"202701011200000\n")
    stored = Item.objects.get()
    assert (stored.subscription.copy_number, stored.call_number) == (2, "Zs Kü 12")
    assert stored.issue.values == {"a": "41", "b": "2", "i": "2027"}
