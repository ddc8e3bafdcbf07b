from datetime import date

import pytest

from serials.models import Pattern, Schedule, StartingPoint, Title
from serials.services.importing import import_files
from tests.importing.marc import MONTHLY, holdings, serial

PATTERN = f"853 20 $8 1 {MONTHLY}"
MARCH = "863 41 $8 1.9 $a 5 $b 3 $i 2027 $j 03"
JUNE = "863 41 $8 1.10 $a 5 $b 6 $i 2027 $j 06"
QUARTERLY = "853 20 $8 2 $a no. $i (year) $j (month) $w q"


def start():
    return StartingPoint.objects.get(pattern__current=True).text


def test_prediction_starts_after_the_last_entry(load):
    report = load(serial(f"{PATTERN} $n note $9 local", JUNE, MARCH))
    pattern = Pattern.objects.get()
    assert (pattern.unit, pattern.link, pattern.indicators) == ("853", 1, "20")
    assert pattern.text == f"{MONTHLY} $n note $9 local"
    assert pattern.current and not pattern.needs_attention
    assert [entry.sequence for entry in pattern.entries.all()] == [9, 10]
    assert start() == "$a 5 $b 7 $i 2027 $j 07 $3 20270701"
    assert report.created == {
        "titles": 1,
        "patterns": 1,
        "starting_points": 1,
        "holdings_entries": 2,
    }


def test_891_and_a_range(load):
    load(
        serial(
            f"891 20 $9 853 $8 1 {MONTHLY}",
            "891 40 $9 863 $8 1.1 $a 4-5 $b 1-12 $i 2026-2027 $j 01-12",
        )
    )
    assert Pattern.objects.get().text == MONTHLY
    assert start() == "$a 6 $b 1 $i 2028 $j 01 $3 20280101"


def test_an_853x_is_the_start_as_it_stands(load):
    load(serial(PATTERN, JUNE, "853 X_ $a 9 $b 1 $i 2031 $j 1 $8 1"))
    assert start() == "$a 9 $b 1 $i 2031 $j 1"


@pytest.mark.parametrize(
    "fields",
    [
        [PATTERN],
        [PATTERN, "863 40 $8 1.1 $a 1- $b 1- $i 1990- $j 01-"],
        ["853 20 $8 1 $a v. $b no. $i (year) $j (month)", MARCH],
        [f"{PATTERN} $y nonsense", MARCH],
    ],
)
def test_a_pattern_that_cannot_predict_needs_attention(load, fields):
    load(serial(*fields))
    assert Pattern.objects.values_list("current", "needs_attention").get() == (True, True)


def test_the_last_of_each_series_is_current(load):
    supplements = [f"854 20 $8 {n} $a no. $o {o}" for n, o in enumerate(["Map", "Map", "CD"], 1)]
    load(serial(QUARTERLY, PATTERN, *supplements, f"891 20 $9 853 $8 7 {MONTHLY}"))
    current = Pattern.objects.filter(current=True).values_list("unit", "link")
    assert list(current) == [("853", 2), ("854", 2), ("854", 3)]


@pytest.mark.parametrize(
    "link", [["001 9", "004 100"], ["LKR __ $a HOL $b 000000100"], ["014 1_ $a 100"], ["001 100"]]
)
def test_holdings_may_come_before_their_title(db, marc_file, link):
    import_files([marc_file(holdings(*link, PATTERN, MARCH), name="h"), marc_file(serial())])
    assert start().startswith("$a 5 $b 4 ")


def test_holdings_of_an_absent_title(load):
    report = load(serial(), holdings("001 100", "004 555", PATTERN))
    assert report.skipped == {"holdings_without_title": 1}
    assert not Pattern.objects.exists()


def test_a_rerun_adds_nothing_and_a_start_only_moves_forward(load):
    load(serial(), holdings("004 100", PATTERN, MARCH))
    assert load(holdings("004 100", PATTERN, MARCH, JUNE)).updated["starting_points"] == 1
    report = load(serial(), holdings("004 100", PATTERN, MARCH))
    assert not +report.created and not +report.updated
    assert start().startswith("$a 5 $b 7 ")


def test_a_later_pattern_takes_over_an_untouched_title(load):
    load(serial(PATTERN))
    load(serial(PATTERN, QUARTERLY, "863 41 $8 2.1 $a 70 $i 2028 $j 01"))
    assert list(Pattern.objects.values_list("current", "needs_attention")) == [
        (False, False),
        (True, False),
    ]
    assert start().startswith("$a 71 $i 2028 $j 04")


STAFF_CHANGES = {
    "edited": lambda: Pattern.objects.update(text=f"{MONTHLY} $y om07"),
    "moved on": lambda: StartingPoint.objects.update(text="$a 5 $b 5 $i 2027 $j 05"),
    "deleted": lambda: Pattern.objects.all().delete(),
    "made": lambda: Title.objects.get().patterns.create(unit="854", text="$a suppl."),
    "schedule": lambda: Schedule.objects.create(
        title=Title.objects.get(), year="2027", first_date=date(2027, 1, 1)
    ),
}


@pytest.mark.parametrize("change", STAFF_CHANGES)
def test_staff_keep_what_they_have(load, change):
    def state():
        others = Pattern.objects.exclude(link=2)
        return list(others.values_list("text", "current", "starts__text"))

    load(serial(PATTERN, MARCH))
    STAFF_CHANGES[change]()
    before = state()
    for _again in range(2):
        load(serial(PATTERN, MARCH, JUNE, QUARTERLY))
    assert state() == before
    assert not Pattern.objects.get(link=2).current
