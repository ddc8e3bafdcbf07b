"""The Schedule form."""

from dataclasses import replace
from datetime import date
from itertools import islice

import pytest

from serials.prediction import PatternError, Schedule, parse_pattern

QUARTERLY = Schedule(
    year="2006",
    volume="1",
    number=1,
    part="",
    first_date=date(2006, 1, 15),
    volume_every=1,
    volume_unit="Y",
    issue_every=3,
    issue_unit="M",
    issues_per_volume=4,
    issues_per_cycle=4,
    description="Vol. $V, no. $I ($Y)",
    issue_names=(),
)
WEEKLY = {"issue_every": 1, "issue_unit": "W", "issues_per_volume": 52, "issues_per_cycle": 52}
HALF_YEARLY = {"volume_every": 6, "volume_unit": "M", "issues_per_volume": 2}


def forms(count, **changes):
    listed = [replace(QUARTERLY, **changes)]
    while len(listed) < count:
        listed.append(listed[-1].following())
    return listed


def test_a_cycle_is_one_volume():
    form = replace(QUARTERLY, description="Vol. $V, no. $I ($N $Y)", issue_names=("Jan", "Apr"))
    first, second, _third, _fourth = form.cycle()
    assert first.subfields == {"a": "1", "b": "1", "i": "2006"}
    assert (second.date, second.description) == (date(2006, 4, 15), "Vol. 1, no. 2 (Apr 2006)")


def test_without_a_volume_the_number_is_the_first_level():
    issue = replace(QUARTERLY, volume="", part="B", description="").cycle()[1]
    assert issue.subfields == {"a": "2", "b": "B", "i": "2006"}
    assert issue.description == "No. 2, pt. B (2006)"


@pytest.mark.parametrize(
    ("changes", "years"),
    [
        ({"year": "1999/2000"}, "1999/2000 2000/2001 2001/2002"),
        ({"year": "1999-2000", "volume_every": 2}, "1999-2000 2001-2002 2003-2004"),
        (HALF_YEARLY, "2006 2006 2007"),
        (HALF_YEARLY | {"first_date": date(2006, 7, 1)}, "2006 2007 2007"),
        (HALF_YEARLY | {"first_date": date(2005, 12, 20)}, "2006 2006 2007"),
        (HALF_YEARLY | {"year": "2006/2007"}, "2006/2007 2006/2007 2007/2008"),
    ],
)
def test_years_follow(changes, years):
    assert [form.year for form in forms(3, **changes)] == years.split()


@pytest.mark.parametrize(
    ("per_cycle", "numbers"), [(4, [1, 1, 1]), (8, [1, 5, 1]), (999, [1, 5, 9])]
)
def test_numbers_restart_after_a_cycle(per_cycle, numbers):
    assert [form.number for form in forms(3, issues_per_cycle=per_cycle)] == numbers


BEGUN_AT_THREE = {"number": 3, "first_date": date(2006, 7, 15)}


def test_a_volume_begun_in_its_middle_ends_with_its_last_number():
    begun = replace(QUARTERLY, **BEGUN_AT_THREE)
    assert begun.cycle() == QUARTERLY.cycle()[2:]
    assert begun.following() == QUARTERLY.following()


def test_a_weekly_begun_in_its_middle_keeps_its_time_of_year():
    begun = replace(QUARTERLY, **WEEKLY, number=27, first_date=date(2006, 7, 16))
    assert begun.following() == replace(QUARTERLY, **WEEKLY).following()


def test_names_go_by_place_in_a_volume_begun_in_its_middle():
    begun = replace(QUARTERLY, **BEGUN_AT_THREE, description="$I $N", issue_names=tuple("ABCD"))
    assert [issue.description for issue in begun.cycle()] == ["3 C", "4 D"]
    assert begun.describe({"a": "2", "b": "1/2"}) == "1/2 A/B"


def test_only_numbers_advance():
    following = replace(QUARTERLY, volume="N.F.", part="2").following()
    assert (following.volume, following.part) == ("N.F.", "3")


def test_month_ends_do_not_drift():
    second, third = forms(3, first_date=date(2006, 8, 31), **HALF_YEARLY)[1:]
    assert [issue.date for issue in second.cycle()] == [date(2007, 2, 28), date(2007, 5, 31)]
    assert third.first_date == date(2007, 8, 31)


def test_a_weekly_keeps_its_weekday_and_its_time_of_year():
    for form in forms(40, **WEEKLY):
        assert form.first_date.weekday() == QUARTERLY.first_date.weekday()
        assert abs((form.first_date - date(int(form.year), 1, 15)).days) <= 3


def test_an_edited_date_overrules_the_anchor():
    edited = replace(QUARTERLY.following(), first_date=date(2007, 2, 1))
    assert edited.following().first_date == date(2008, 2, 1)


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"issues_per_cycle": 999, "number": 7},
        {"volume": "", "description": "Heft $I, $Y"},
        {"year": "2006/2007", "first_date": date(2006, 9, 1)},
        {"first_date": date(2006, 9, 1)},
        BEGUN_AT_THREE,
        {"number": 3, "first_date": date(2007, 3, 1)},
        {"number": 3, "first_date": date(2006, 7, 15), "volume": ""},
        {"issue_every": 1, "issues_per_volume": 10, "issues_per_cycle": 10},
    ],
)
def test_as_pattern_predicts_the_same(changes):
    listed = forms(5, **changes)
    pattern, start = listed[0].as_pattern()
    expected = [issue for form in listed for issue in form.cycle()]
    assert list(islice(parse_pattern(pattern).issues(start), len(expected))) == expected


@pytest.mark.parametrize("changes", [WEEKLY, {"volume": "N.F."}, {"part": "1"}])
def test_some_forms_have_no_pattern(changes):
    assert replace(QUARTERLY, **changes).as_pattern() is None


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("year", "99"),
        ("year", "2000/1999"),
        ("number", 5),
        ("issue_every", 0),
        ("issue_unit", "Q"),
        ("issues_per_volume", 5),
        ("issue_names", ("x",) * 25),
        ("first_date", date.max),
    ],
)
def test_refuses(field, value):
    with pytest.raises(PatternError) as refusal:
        replace(QUARTERLY, **{field: value})
    assert refusal.value.subfield == field


def test_a_weekly_cannot_start_a_volume_more_than_once_a_week():
    with pytest.raises(PatternError):
        replace(QUARTERLY, **WEEKLY | {"issues_per_volume": 1, "volume_unit": "D"})
