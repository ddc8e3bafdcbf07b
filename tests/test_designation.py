from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from serials.designation import Designation, eras_of
from serials.models import Issue, Item, Pattern, Schedule, StartingPoint
from serials.prediction import read_subfields
from serials.services.items import add_items
from serials.services.merging import merge
from serials.services.prediction import save_pattern
from tests.factories import MONTHLY, make_title, open_year, subscribe

TYPED_ON = date(2028, 11, 20)


def cover(text):
    """A `$3` makes it a predicted issue of that date; others were typed on one day."""
    values = dict(read_subfields(text))
    unit, stated = values.pop("z", "853"), values.pop("3", "")
    return Designation(
        values, unit, date.fromisoformat(stated) if stated else TYPED_ON, bool(stated)
    )


ORDERS = {
    "a new series in mid-year": [
        "$a 12 $b 5 $i 2027 $j 05",
        "$a 12 $b 6 $i 2027 $j 06",
        "$a 1 $b 1 $i 2027 $j 07",
        "$a 1 $b 2",
        "$a 1 $b 3 $i 2027 $j 09",
    ],
    "running numbers, then volumes": ["$a 144 $i 2026", "$a 145 $i 2026", "$a 13 $b 1 $i 2027"],
    "volumes, then running numbers": ["$a 5 $b 4 $3 20261001", "$a 21 $3 20270101", "$a 22"],
    "some without a year": ["$a 40", "$a 99 $i 2026", "$a 100", "$a 101 $i 2027", "$a 102"],
    "an undated back issue": ["$a 3 $b 2", "$a 5 $b 1 $i 2027 $j 01", "$a 5 $b 2 $i 2027"],
    "numbers that restart each year": [
        "$a 11 $i 2026",
        "$a 12 $i 2026 $j 12",
        "$a 1 $i 2027 $j 01",
        "$a 2 $i 2027",
    ],
    "an issue that came out late": [
        "$a 5 $b 2 $i 2027 $j 02",
        "$a 5 $b 3 $i 2027 $j 06",
        "$a 5 $b 4 $i 2027 $j 04",
    ],
    "a repeated number": ["$a 7 $i 2027 $j 03", "$a 7 $i 2027 $j 04", "$a 8 $i 2027 $j 05"],
    "dates only, then numbers": ["$i 2026 $j 11", "$i 2026 $j 12", "$a 1 $b 1 $i 2027 $j 01"],
    "winter first": ["$i 2027 $j 24 $3 20270115", "$i 2027 $j 21 $3 20270415"],
    "an index between two years": [
        "$a 4 $b 12 $i 2026 $j 12",
        "$i 2026 $z 855",
        "$a 5 $b 1 $i 2027 $j 01",
    ],
}


@pytest.mark.parametrize("name", ORDERS)
@given(data=st.data())
def test_issues_sort_as_they_came_out_in_whatever_order_they_are_entered(name, data):
    entered = data.draw(st.permutations(ORDERS[name]))
    designations = list(map(cover, entered))
    keys = zip(eras_of(designations), (each.sort_key for each in designations), strict=True)
    places = sorted(zip(keys, range(len(entered)), entered, strict=True))
    assert [text for *_key, text in places] == ORDERS[name]


@pytest.mark.parametrize(
    ("one", "other", "same"),
    [
        ("$a 5 $b 03 $i 2027", "$a 5 $b 3 $i 2027 $j 04", True),
        ("$a 5 $b 7/8 $i 2027", "$a 5 $b 8", True),
        ("$a 3 $i 2026", "$a 3 $i 2027", False),
        ("$a 5 $b 3 $i 2027", "$a 5 $b 3 $i 2027 $z 854", False),
        ("$i 2027 $j 07/08", "$i 2027 $j 08", True),
        ("$o Special", "$o Special", False),
    ],
)
def test_same_issue(one, other, same):
    assert cover(one).is_same_issue(cover(other)) is same
    assert cover(other).is_same_issue(cover(one)) is same


def scheduled(**fields):
    title = make_title()
    quarterly = {"issue_every": 3, "issues_per_volume": 4, "issues_per_cycle": 999}
    Schedule.objects.create(
        title=title, year="2027", first_date=date(2027, 1, 5), **quarterly, **fields
    )
    subscribe(title)
    return [item.issue for item in open_year()]


def test_a_merged_issue_of_a_schedule_has_both_names(db):
    names = "Spring\nSummer\nAutumn\nWinter"
    issues = scheduled(number=41, description="No. $I, $N $Y", issue_names=names)
    assert merge(issues[:2]).description == "No. 41/42, Spring/Summer 2027"


@pytest.mark.parametrize(
    ("template", "reads"),
    [
        ("", "No. 101 (2027)"),
        ("$Y, Jg. $V, Heft $I", "2027, Heft 101"),
        ("v.$V:no.$I, pt. $P ($N $Y)", "no.101 (2027)"),
        ("$V($Y)$I", "(2027)101"),
    ],
)
def test_a_blank_level_takes_its_caption_with_it(db, template, reads):
    assert scheduled(number=101, description=template)[0].description == reads


def test_a_supplement_does_not_read_like_its_parent(db):
    copy = subscribe(make_title(pattern=MONTHLY))
    parent = open_year()[2].issue
    [added] = add_items(
        Issue(
            title=copy.title, unit="854", values=parent.values, date=parent.date, predicted=False
        ),
        [copy],
    )
    assert added.issue.description == "v.5:no.3 (2027:Mar.) Supplement"
    assert list(Item.objects.in_issue_order())[3] == added


def test_a_predicted_index_under_the_main_captions_is_named(db):
    title = make_title(pattern=MONTHLY, language="ger")
    index = Pattern(title=title, unit="855", text="$a v. $i (year) $w a")
    save_pattern(StartingPoint(pattern=index, text="$a 5 $i 2027 $3 20271220"))
    subscribe(title)
    assert open_year()[-1].issue.description == "v.5 (2027) Register"


def test_a_new_series_is_opened_after_the_old_one(db):
    title = make_title(pattern=MONTHLY)
    subscribe(title)
    open_year()
    again = StartingPoint(
        pattern=Pattern(title=title, text=MONTHLY), text="$a 1 $b 1 $i 2028 $j 01"
    )
    save_pattern(again)
    open_year(2028)
    volumes = [item.issue.volume for item in open_year(2029)]
    assert list(dict.fromkeys(volumes)) == ["5", "1", "2"]


def test_a_double_issue_across_two_volumes_is_both_of_its_parts():
    double = cover("$a 31/32 $b 6/1")
    assert double.is_same_issue(cover("$a 31 $b 6"))
    assert double.is_same_issue(cover("$a 32 $b 1"))
    assert Designation.spanning([cover("$a 31 $b 1"), double]).values == {"a": "31-32", "b": "1-1"}


def test_dates_order_a_new_series_whose_covers_give_only_the_year():
    typed = [("40", 1), ("40", 4), ("1", 7), ("1", 10)]
    issues = [
        Designation({"a": volume, "b": str(month), "i": "2019"}, date=date(2019, month, 1))
        for volume, month in typed
    ]
    assert eras_of(issues) == [0, 0, 1, 1]
