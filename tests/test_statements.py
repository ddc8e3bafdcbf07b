from datetime import date

import pytest
from django.urls import reverse

from library.models import ItemStatus, Role
from serials.models import Issue, Item, Pattern, Schedule, Unit
from serials.prediction import read_subfields
from serials.services.binding import bind
from serials.services.merging import merge
from serials.services.statements import holdings_of, statements_of
from tests.factories import MONTHLY, make_title, open_year, sublibrary, subscribe

pytestmark = pytest.mark.usefixtures("db", "today")
STATES = {
    "a": "arrived",
    "d": "damaged",
    "m": "missing",
    "n": "not_published",
    "w": "withdrawn",
    ".": "expected",
}


def set_states(copy, letters):
    """A letter for each issue in turn; x deletes the item."""
    for item, letter in zip(list(copy.items.order_by("issue_date")), letters, strict=False):
        row = Item.objects.filter(pk=item.pk)
        row.delete() if letter == "x" else row.update(state=STATES[letter])


def received(letters, pattern=MONTHLY, until=2028, **fields):
    title = make_title(pattern=pattern, **fields)
    copy = subscribe(title)
    open_year(until)
    set_states(copy, letters)
    return title


def main(title):
    return " | ".join(each.main for each in statements_of(title))


def gaps(title):
    (holdings,) = holdings_of([title])
    return [(gap.issues, gap.status) for place in holdings.places for gap in holdings.gaps(place)]


def imported_item(title, text, state="arrived", **fields):
    values = dict(read_subfields(text))
    issue = Issue.objects.create(
        title=title,
        values=values,
        date=date(2000, 1, 1),
        predicted=False,
        description=text,
        **fields,
    )
    status = ItemStatus.objects.get(code="01")
    place = {"sublibrary": sublibrary(), "item_status": status}
    Item.objects.create(title=title, issue=issue, issue_date=issue.date, state=state, **place)


def add_entries(title, *texts, pattern=None):
    record = title.holdings_records.get_or_create(sublibrary=sublibrary())[0]
    for number, text in enumerate(texts):
        (pattern or title.patterns.get()).entries.create(
            holdings=record, sequence=number, indicators=text[:2], text=text[3:]
        )
    return record


@pytest.mark.parametrize(
    ("letters", "expected"),
    [
        ("", ""),
        ("a", "v.5:no.1 (2027:Jan.)"),
        ("aadaaa", "v.5:no.1-6 (2027:Jan.-June)"),
        *(
            (f"aa{gap}aaa", "v.5:no.1-2 (2027:Jan.-Feb.), v.5:no.4-6 (2027:Apr.-June)")
            for gap in "wmx."
        ),
        ("aanaaa", "v.5:no.1-2 (2027:Jan.-Feb.); v.5:no.4-6 (2027:Apr.-June)"),
        ("anma", "v.5:no.1 (2027:Jan.), v.5:no.4 (2027:Apr.)"),
        ("anxa", "v.5:no.1 (2027:Jan.), v.5:no.4 (2027:Apr.)"),
        ("a" * 12, "v.5 (2027)"),
        ("a" * 24, "v.5-6 (2027-2028)"),
        ("a" * 14, "v.5 (2027)-v.6:no.2 (2028:Feb.)"),
        ("w" + "a" * 23, "v.5:no.2 (2027:Feb.)-v.6 (2028)"),
        ("a" * 11 + "xa", "v.5:no.1-11 (2027:Jan.-Nov.), v.6:no.1 (2028:Jan.)"),
    ],
)
def test_a_monthly(letters, expected):
    assert main(received(letters)) == expected


@pytest.mark.parametrize(
    ("pattern", "start", "letters", "expected"),
    [
        (
            "$a v. $b no. $u 4 $v c $i (year) $j (month) $w q $x 01",
            "$a 5 $b 17 $i 2027 $j 01",
            "aaaaama",
            "v.5 (2027)-v.6:no.21 (2028:Jan.), v.6:no.23 (2028:July)",
        ),
        (f"{MONTHLY} $y cm07/08 $y ce27/8", "$a 5 $b 1 $i 2027 $j 01", "a" * 11, "v.5 (2027)"),
        (f"{MONTHLY} $y om07,08", "$a 5 $b 1 $i 2027 $j 01", "a" * 20, "v.5-6 (2027-2028)"),
        (MONTHLY.replace("x 01", "x 07"), "$a 5 $b 1 $i 2027 $j 07", "a" * 12, "v.5 (2027/2028)"),
        (
            "$a no. $i (year) $j (month) $w q",
            "$a 9 $i 2027 $j 07",
            "aaa",
            "no.9-11 (2027:July-2028:Jan.)",
        ),
        ("$i (year) $j (month) $w q", "$i 2027 $j 03", "aaaaaxa", "2027-2028:Mar., 2028:Sept."),
        ("$a (year) $b (season) $w q", "$a 2027 $b 21", "aaaaa", "2027-2028:Spring"),
        (
            "$a (year) $b (season) $w q $x 24",
            "$a 2027 $b 24 $3 20270105",
            "aa",
            "2027:Winter-Spring",
        ),
        (
            "$i (year) $j (month) $k (day) $w w",
            "$i 2027 $j 01 $k 18",
            "aaaxaa",
            "2027:Jan.18-2027:Feb.1, 2027:Feb.15-22",
        ),
        (
            "$a Vol. ^, $b Heft ^ $u 2 $v r $i (^) $w f",
            "$a 1 $b 1 $i 2027 $3 20270105",
            "aaa",
            "Vol.1 (2027)-Vol.2:Heft 1 (2028)",
        ),
    ],
)
def test_other_patterns(pattern, start, letters, expected):
    assert main(received(letters, pattern, start=start)) == expected


@pytest.mark.parametrize(
    ("fields", "letters", "expected"),
    [
        ({"volume": "3"}, "aawaaa", "Vol.3:no.1-2 (2027), Vol.3:no.4-6 (2027)"),
        (
            {"volume": "3", "description": "Jg. $V, Heft $I"},
            "a" * 13,
            "Jg.3 (2027)-Jg.4:Heft 1 (2028)",
        ),
        ({"volume": "3", "number": 25, "issues_per_cycle": 999}, "a" * 24, "Vol.3-4 (2027-2028)"),
        ({}, "a" * 14, "no.1 (2027)-no.2 (2028)"),
        ({}, "a" * 11 + "ma", "no.1-11 (2027), no.1 (2028)"),
        ({"volume": "3", "year": "2027-2028", "part": "A"}, "aa", "Vol.3:no.1-2:A (2027-2028)"),
    ],
)
def test_schedules(fields, letters, expected):
    title = make_title()
    Schedule.objects.create(
        title=title, **{"year": "2027", "first_date": date(2027, 1, 5)} | fields
    )
    copy = subscribe(title)
    open_year(2028)
    set_states(copy, letters)
    assert main(title) == expected


def test_copies_fill_each_others_gaps_only_at_one_location():
    title = make_title(pattern=MONTHLY)
    copies = [subscribe(title), subscribe(title), subscribe(title, at="LAW")]
    open_year()
    for copy, letters in zip(copies, ("ama", "mam", "ama"), strict=True):
        set_states(copy, letters)
    law = "v.5:no.1 (2027:Jan.), v.5:no.3 (2027:Mar.)"
    assert main(title) == f"{law} | v.5:no.1-3 (2027:Jan.-Mar.)"
    assert [each.main for each in statements_of(title, {sublibrary("LAW").pk})] == [law]


def test_merged_and_bound_issues_make_no_gap_and_binding_hides_none():
    title = received("")
    merge(list(title.issues.all()[1:3]))
    set_states(title.subscriptions.get(), "aaama")
    volume = bind(list(title.items.filter(state="arrived")))
    Item.objects.filter(pk=volume.pk).update(sublibrary=sublibrary("STACK"))
    (statement,) = statements_of(title)
    assert statement.main == "v.5:no.1-4 (2027:Jan.-Apr.), v.5:no.6 (2027:June)"
    assert statement.sublibrary.code == "STACK"


@pytest.mark.parametrize(
    ("entries", "letters", "expected"),
    [
        (["40 $a 1-4 $i 2023-2026 $x Secret"], "aa", "v.1 (2023)-v.5:no.2 (2027:Feb.)"),
        (["40 $a 1 $w n", "40 $a 3"], "", "v.1; v.3"),
        (["40 $a 1 $w g", "40 $a 2"], "", "v.1, v.2"),
        (["40 $a 1", "44 $a 2", "40 $a 3", "40 $a 9"], "", "v.1; v.3, v.9"),
        (["40 $a 5 $b 1-6 $i 2027"], "..w", "v.5:no.1-2 (2027), v.5:no.4-6 (2027)"),
        (["40 $a 1- $i 2023-"], "", "v.1 (2023)-v.4"),
        (["40 $a 1- $i 2023-"], "a", "v.1 (2023)-v.5:no.1 (2027:Jan.)"),
        (["40 $a [II]-III", "41 $a 2 bis $x Secret"], "", "v.II-III; v.2 bis"),
    ],
)
def test_imported_entries(entries, letters, expected):
    title = received(letters, until=2027)
    add_entries(title, *entries)
    assert main(title) == expected


@pytest.mark.parametrize(
    ("items", "expected"),
    [
        (["$a 1 $b 1-6 $i 1990", "$a 2 $b 1-6 $i 1991"], "v.1-2 (1990-1991)"),
        (["$a 1990 $b 1-4 $i 1990", "$a 1991 $b 1-4 $i 1991"], "1990-1991"),
        (["$a 1 $b 1-3, 5 $i 1990"], "v.1:no.1-3 (1990), v.1:no.5 (1990)"),
        (["$a 1 $b 1-6", "$a 2 $b 1-4", "$a 3 $b 1-6"], "v.1-v.2:no.4, v.3:no.1-6"),
        (["$a 1-4 $i 1990", "$a 1-4 $i 1991", "$a 2 $i 1993"], "1 (1990)-4 (1991), 2 (1993)"),
        (
            ["$a 8-9 $b 1-2 $i 1990-1991", "$a 1 $b 1 $i 1992"],
            "v.8 (1990)-v.9:no.2 (1991); v.1:no.1 (1992)",
        ),
        (["$a 1 $b 1- $i 1990", "$a 1 $b ²?"], "v.1:no.1 (1990)-; $a 1 $b ²?"),
    ],
)
def test_imported_items_without_a_pattern(items, expected):
    title = make_title()
    for text in items:
        imported_item(title, text)
    assert main(title) == expected


def test_a_special_issue_does_not_stand_for_its_volume():
    title = received("a")
    imported_item(title, "$a 5 $i 2027")
    assert main(title) == "v.5:no.1 (2027:Jan.); $a 5 $i 2027"


def test_supplements_indexes_and_the_records_own_words():
    title = received("a")
    for unit, text in ((Unit.SUPPLEMENT, "$a map"), (Unit.INDEX, "$a v.")):
        pattern = Pattern.objects.create(title=title, unit=unit, text=text)
        record = add_entries(title, "41 $a 1-2", "41 $a 3", pattern=pattern)
    record.statement, record.public_note = "v.1,\nv.3", "Ask"
    record.save()
    (found,) = statements_of(title)
    assert found.main == "v.1, v.3; v.5:no.1 (2027:Jan.)"
    assert (found.supplements, found.indexes, found.public_note) == ("map 1-3", "v.1-2; v.3", "Ask")


def test_gaps_name_what_is_lacking_and_why():
    assert gaps(received("w.awnxxam")) == [
        ("v.5:no.2 (2027:Feb.)", "late"),
        ("v.5:no.4 (2027:Apr.)", "withdrawn"),
        ("v.5:no.6-7 (2027)", "unknown"),
        ("v.5:no.9 (2027:Sept.)", "missing"),
    ]


def test_a_jump_over_the_turn_of_a_volume_names_its_numbers():
    assert gaps(received("a" * 10 + "xxa")) == [("v.5:no.11-12", "unknown")]
    assert gaps(received("a" * 12 + "xxa", title="Other")) == [("v.6:no.1-2", "unknown")]


def test_issues_still_to_come_are_no_gap():
    assert gaps(received("aaa")) == []


def test_staff_see_only_their_sublibraries(log_in):
    title = received("ama")
    client = log_in(Role.VIEWER, "LAW")
    for url in (
        reverse("gaps"),
        *(reverse(n, args=[title.pk]) for n in ("holdings", "title_gaps")),
    ):
        assert "v.5:no." not in client.get(url).text
    for wrong in (sublibrary().pk, "x"):
        assert client.get(reverse("gaps"), {"sublibrary": wrong}).status_code == 404


def test_the_gap_list_takes_the_same_queries_for_any_number_of_titles(
    manager, django_assert_max_num_queries
):
    for number in range(6):
        received("ama", until=2027, title=f"Review {number}")
    with django_assert_max_num_queries(16):
        page = manager.get(reverse("gaps"), {"sublibrary": sublibrary().pk})
    assert page.text.count("v.5:no.2 (2027:Feb.)") == 6
