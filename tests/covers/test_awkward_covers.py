"""Typing slips, unusual numberings, and copies that differ."""

from datetime import date
from types import SimpleNamespace

import pytest
from django.urls import reverse

from library.errors import Refusal
from serials.models import Issue, Item, Schedule, StartingPoint
from serials.services import life_cycle
from serials.services.check_in import check_in, take_back
from serials.services.covers import Kind
from serials.services.following.history import History
from serials.services.merging import merge
from tests.covers.conftest import Desk
from tests.factories import MONTHLY, form_data, make_title, open_year, patron, subscribe


@pytest.fixture
def desk_for(db, today, time_machine):
    def made(*pattern, copies=1, **schedule):
        title = make_title("Harbour Review", *pattern)
        if schedule:
            usual = {"year": "2027", "first_date": date(2027, 1, 5)}
            Schedule.objects.create(title=title, **usual | schedule)
        for _copy in range(copies):
            subscribe(title, starts_on=date(2026, 1, 1))
        open_year()
        return Desk(title, time_machine)

    return made


@pytest.mark.parametrize("slip", ["no.40", "v.5 no.40 April 2027", "v.5 no.400 April 2027"])
def test_the_next_issues_put_a_mistyped_number_right(bare, slip):
    bare.monthly(1, 2, 3)
    bare.on(2027, 4, 8)
    bare.take(slip)
    assert not Issue.objects.filter(values__b="39")
    bare.monthly(5)
    assert bare.plan("v.5 no.6 June 2027").sentence == "v.5:no.6 (2027:June) arrives."


def test_a_mistyped_number_holds_no_later_claim_back_for_good(given):
    given.take("40")
    given.monthly(4)
    assert "v.5:no.5 (2027:May)" in given.claimed_on(2027, 6, 1)


@pytest.mark.parametrize("text", ["no.3 March 2072", "no.3 March 2028 v.5", "v.5 no.13 2072"])
def test_a_mistyped_year_is_refused(given, text):
    with pytest.raises(Refusal, match="Check the year"):
        given.take(text)


def test_a_number_that_starts_again_gets_the_new_year(bare):
    for month in (11, 12):
        bare.on(2027, month, 8)
        bare.take(f"Heft {month}/2027")
    bare.on(2028, 1, 8)
    assert bare.take("Heft 1").item.issue.description == "Heft 1 (2028)"


def test_last_years_number_is_a_back_issue_where_there_are_no_volumes(desk_for):
    desk = desk_for(description="$Y, Heft $I")
    desk.take("3")
    assert desk.plan("Heft 11 2026").kind == Kind.BACK_ISSUE


def test_last_years_number_is_a_back_issue_where_the_year_is_the_volume(desk_for):
    desk = desk_for("$a (year) $b no. $u 12 $v r $w m $x 01", "$a 2027 $b 1 $3 20270105")
    assert desk.plan("2/2026").kind == Kind.BACK_ISSUE


def test_split_years_that_share_a_year_are_told_apart(desk_for):
    desk = desk_for(volume="5", year="2026/2027", first_date=date(2026, 9, 1))
    assert desk.plan("no.3 2026/27").kind == Kind.EXPECTED
    assert desk.plan("no.3 2025/26").kind == Kind.BACK_ISSUE


@pytest.mark.parametrize(("text", "reads"), [("Winter 2027", "Winter"), ("Summer/Fall", None)])
def test_a_schedules_issue_is_found_by_its_name(desk_for, text, reads):
    quarterly = {"issue_every": 3, "issues_per_volume": 4, "issues_per_cycle": 4}
    desk = desk_for(description="$N", issue_names="Winter\nSpring\nSummer\nFall", **quarterly)
    assert desk.take(text).item.issue.description == (reads or text)


def test_a_number_is_the_month_where_issues_have_only_dates(desk_for):
    desk = desk_for("$i (year) $j (month) $w m", "$i 2027 $j 01")
    assert desk.take("4/2027").item.issue.description == "2027:Apr."


@pytest.mark.parametrize("text", ["v.5/6 no.12/1 Dec 2027/Jan 2028", "no.12/1", "Dec/Jan"])
def test_a_double_issue_reaches_into_a_cycle_that_is_not_open(given, text):
    given.on(2027, 12, 8)
    assert given.take(text).item.issue.description == "v.5/6:no.12/1 (2027:Dec./2028:Jan.)"
    open_year(2028)
    assert "v.6:no.1 (2028:Jan.)" not in given.expected()


@pytest.mark.parametrize(
    ("text", "left"), [("4", "356"), ("5/6", "347"), ("v.6 no.3 March 2027", "456")]
)
def test_the_rest_of_a_combined_issue_stays_expected(given, text, left):
    merge(list(given.title.issues.all()[2:5]))
    given.take(text)
    expected = Item.objects.expected().order_by("issue_date")[:3]
    assert [item.issue.values["b"] for item in expected] == list(left)


def test_the_preview_names_skipped_issues_that_are_not_open_yet(given):
    given.monthly(12)
    given.on(2028, 2, 8)
    assert "still expected: v.6:no.1 (2028:Jan.)" in given.plan("v.6 no.2").sentence


def test_a_copy_gets_its_own_issue_where_another_got_a_double(desk_for):
    desk = desk_for(MONTHLY, copies=2)
    one, other = (each.pk for each in desk.title.subscriptions.all())
    desk.take("1", copy_id=one)
    desk.take("1/2", copy_id=other)
    assert desk.take("2", copy_id=one).item.issue.description == "v.5:no.2 (2027:Feb.)"


@pytest.mark.parametrize("order", [(0, 1), (1, 0)])
def test_an_added_issue_goes_with_the_last_of_its_copies(desk_for, order):
    desk = desk_for(MONTHLY, copies=2)
    before = desk.expected()
    copies = desk.title.subscriptions.all()
    came = [desk.take("v.6 no.1 March 2027", copy_id=each.pk).item for each in copies]
    for place in order:
        take_back(came[place])
    assert desk.expected() == before


@pytest.mark.parametrize("rhythm", [{}, {"issue_unit": "W"}])
def test_a_restarted_schedule_keeps_an_issue_whose_number_repeats(desk_for, manager, rhythm):
    title = desk_for(volume="5", **rhythm).title
    _first, second, third, *later = open_year()
    check_in(second, on=second.issue_date)
    life_cycle.delete([third, *later])
    url = reverse("edit_schedule", args=[title.pk])
    restart = {"year": "2027", "volume": "5", "number": 2, "first_date": third.issue_date}
    manager.post(url, form_data(manager.get(url).context["form"], **restart))
    open_year()
    assert Item.objects.expected().get(issue_date=third.issue_date).issue.values["b"] == "2"


def test_a_piece_that_no_copy_is_owed_leaves_the_starting_point_alone(desk_for):
    desk = desk_for(MONTHLY, copies=0)
    copy = subscribe(desk.title, direct_delivery=True, patron=patron())
    before = StartingPoint.objects.get().text
    assert desk.take("3/4", copy_id=copy.pk).item.issue.description == "v.5:no.3/4 (2027:Mar./Apr.)"
    assert StartingPoint.objects.get().text == before


def test_the_preview_refuses_a_double_number_whose_issues_lie_apart(desk_for):
    pattern = "$a v. $b no. $u 4 $v r $c pt. $u 3 $v r $i (year) $j (month) $w m $x 01"
    desk = desk_for(pattern, "$a 5 $b 1 $c 1 $i 2027 $j 01")
    with pytest.raises(Refusal, match="lie between"):
        desk.plan("3/4")


def test_a_piece_arrives_even_if_its_pattern_cannot_be_opened(bare, monkeypatch):
    endless = SimpleNamespace(text="$a v. $b no. $u 1492 $v r $w d", start="$a 1 $b 1 $3 20270101")
    monkeypatch.setattr(History, "pattern", lambda self: endless)
    assert bare.monthly(1, 2).item.arrived_on
