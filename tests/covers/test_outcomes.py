"""What each kind of cover does on a title whose pattern staff made."""

from datetime import date

import pytest

from circulation.services.holds import place_hold
from library.access import Staff
from library.errors import Refusal
from library.models import Role
from serials.models import Issue, Item, Pattern, Schedule, StartingPoint, Trip
from serials.services import life_cycle
from serials.services.check_in import take_back
from serials.services.covers import Kind, Question
from serials.services.merging import merge
from tests.covers.conftest import Desk
from tests.factories import MONTHLY, make_title, make_user, open_year, patron, route, subscribe

MARCH = "v.5:no.3 (2027:Mar.)"


@pytest.mark.parametrize(
    "text", ["v.5 no.3 March 2027", "3", "Heft 3", "3/2027", "March", "März 2027", "Vol. 5, No. 03"]
)
def test_an_expected_issue_arrives_however_it_is_typed(given, text):
    expected = Item.objects.get(issue__description=MARCH)
    assert given.plan(text).sentence == f"{MARCH} arrives."
    assert given.take(text).item == expected


def test_a_plan_changes_nothing(given, django_assert_max_num_queries):
    with django_assert_max_num_queries(30) as captured:
        given.plan("v.6 no.1 July 2027")
    assert all(query["sql"].startswith("SELECT") for query in captured)


def test_an_issue_takes_the_covers_date(given):
    expected = Item.objects.get(issue__description=MARCH)
    item = given.take("v.5 no.3 April 2027").item
    assert item == expected
    assert item.issue.description == "v.5:no.3 (2027:Apr.)"
    assert item.issue_date == date(2027, 4, 5)


@pytest.mark.parametrize("text", ["3/4", "3-4", "v.5 no.3/4 March/April 2027"])
def test_a_double_number_merges(given, text):
    assert given.plan(text).kind == Kind.MERGED
    receipt = given.take(text)
    assert receipt.item.issue.description == "v.5:no.3/4 (2027:Mar./Apr.)"
    assert given.expected(1) == ["v.5:no.5 (2027:May)"]
    assert not receipt.needs_correction


def test_one_number_of_an_expected_double_leaves_the_other_expected(given):
    merge(list(given.title.issues.all()[2:4]))
    assert given.take("no.3").item.issue.description == MARCH
    assert given.expected(2) == ["v.5:no.4 (2027:Apr.)", "v.5:no.5 (2027:May)"]


def test_a_jump_leaves_the_earlier_issues_expected_and_flagged(given):
    assert f"still expected: {MARCH}, v.5:no.4" in given.plan("5").sentence
    given.take("5")
    skipped = Item.objects.with_skipped().filter(skipped=True)
    assert [item.issue.values["b"] for item in skipped.in_issue_order()] == ["3", "4"]


def test_an_issue_of_a_cycle_that_is_not_open_opens_it(given):
    given.on(2027, 12, 20)
    assert given.take("Heft 1").item.issue.description == "v.6:no.1 (2028:Jan.)"
    assert given.expected()[-1] == "v.6:no.12 (2028:Dec.)"


@pytest.mark.parametrize(
    ("text", "unit", "reads"),
    [
        ("Index 2026", "855", "Index 2026"),
        ("v.5 no.2 Supplement", "854", "v.5 no.2 Supplement"),
        ("Sonderheft Klima", "854", "Sonderheft Klima"),
        ("no. 2a", "853", "v.5:no.2a"),
    ],
)
def test_an_unforeseen_piece_is_added_and_routed(given, text, unit, reads):
    route(given.title.subscriptions.get(), "A")
    before = given.expected()
    receipt = given.take(text)
    assert (receipt.item.issue.unit, receipt.item.issue.description) == (unit, reads)
    assert receipt.routed
    assert not receipt.needs_correction
    assert given.expected() == before
    assert given.plan(text).kind == Kind.HERE_ALREADY


def test_a_predicted_index_arrives_on_its_item(given):
    index = Pattern.objects.create(title=given.title, unit="855", text="$a Index $i (year) $w a")
    StartingPoint.objects.create(pattern=index, text="$a 5 $i 2027 $3 20271220")
    open_year()
    assert given.take("Index 2027").item.issue.pattern == index


@pytest.mark.parametrize(
    ("text", "day"),
    [("v.3 no.4 April 2025", date(2025, 4, 5)), ("Heft 11 November 2026", date(2026, 11, 5))],
)
def test_a_back_issue_is_dated_by_its_cover_and_not_routed(given, text, day):
    route(given.title.subscriptions.get(), "A")
    before = given.expected()
    receipt = given.take(text)
    assert receipt.item.issue_date == day
    assert receipt.may_be_routed
    assert not Trip.objects.exists()
    assert given.expected() == before
    assert given.issues()[0] == receipt.item.issue.description


def test_last_years_number_is_not_taken_for_this_years(given):
    assert given.plan("Heft 4 2026").kind == Kind.BACK_ISSUE


def test_a_number_that_is_here_is_asked_about_and_nothing_changes(given):
    before = Item.objects.count()
    assert given.take("2").question == Question.WHAT_IS_IT
    assert Item.objects.count() == before


def test_an_extra_copy_is_not_routed(given):
    route(given.title.subscriptions.get(), "A")
    receipt = given.take("2", duplicate="extra")
    assert receipt.item.extra_copy
    assert not receipt.routed


def test_a_replacement_takes_the_originals_place_and_its_holds(given):
    original = Item.objects.get(issue__values__b="2")
    hold = place_hold(original, patron())
    new = given.take("2", duplicate="replacement").item
    original.refresh_from_db(), hold.refresh_from_db()
    assert (new.extra_copy, new.issue) == (False, original.issue)
    assert (original.extra_copy, original.state) == (True, "withdrawn")
    assert hold.item == new


def test_a_repeated_number_is_an_issue_of_its_own(given):
    item = given.take("2", duplicate="repeated").item
    assert not item.extra_copy
    assert Issue.objects.filter(values__b="2").count() == 2


def test_a_repeated_number_with_a_new_date_needs_no_question(given):
    item = given.take("v.5 no.2 March 2027").item
    assert item.issue.description == "v.5:no.2 (2027:Mar.)"
    assert "v.5:no.2 (2027:Feb.)" in given.issues(state="arrived")


def test_a_missing_copy_may_be_found_by_its_cover(given):
    lost = life_cycle.mark(Item.objects.get(issue__values__b="2"), Item.State.MISSING).item
    receipt = given.take("2", duplicate="found")
    assert (receipt.item, receipt.found_again) == (lost, True)


@pytest.mark.parametrize("text", ["v.5", "Nature 2000", "9900123456", "", "no. 3, 5, 7"])
def test_what_names_no_one_issue_is_refused(given, text):
    with pytest.raises(Refusal) as refused:
        given.take(text)
    assert refused.value.field == "cover"


@pytest.fixture
def two_copies(db, today, time_machine):
    title = make_title(pattern=MONTHLY)
    subscribe(title), subscribe(title, at="LAW")
    open_year()
    return Desk(title, time_machine)


def test_several_copies_are_asked_about_until_one_is_left(two_copies):
    law = two_copies.title.subscriptions.last()
    assert two_copies.take("3").question == Question.WHICH_COPY
    assert two_copies.take("3", copy_id=law.pk).item.sublibrary.code == "LAW"
    assert two_copies.take("3").item.sublibrary.code == "MAIN"


@pytest.mark.parametrize("text", ["3/4", "no.3 April 2027", "Index 2026"])
def test_a_clerk_of_one_sublibrary_checks_in_for_its_copy_alone(two_copies, text):
    two_copies.staff = Staff(make_user(Role.CLERK, "LAW"))
    two_copies.take(text)
    assert [item.sublibrary.code for item in Item.objects.filter(state="arrived")] == ["LAW"]


def test_what_has_arrived_for_another_copy_does_not_change(two_copies):
    main, law = two_copies.title.subscriptions.all()
    two_copies.take("3", copy_id=main.pk)
    two_copies.take("3/4", copy_id=law.pk)
    assert two_copies.issues(subscription=main)[2:4] == [MARCH, "v.5:no.4 (2027:Apr.)"]
    assert two_copies.issues(subscription=law)[2:4] == [
        "v.5:no.3/4 (2027:Mar./Apr.)",
        "v.5:no.5 (2027:May)",
    ]


def test_a_schedules_issue_takes_the_covers_month(db, today, time_machine):
    title = make_title()
    Schedule.objects.create(title=title, year="2027", volume="5", first_date=date(2027, 1, 5))
    subscribe(title)
    open_year()
    desk = Desk(title, time_machine)
    assert desk.plan("no.1 January 2027").kind == Kind.EXPECTED
    item = desk.take("no.1 February 2027").item
    assert (item.issue.description, item.issue_date) == ("Vol. 5, no. 1 (2027)", date(2027, 2, 1))


@pytest.mark.parametrize(
    ("pattern", "start", "text", "reads"),
    [
        (
            "$a (year) $b no. $u 12 $v r $i (year) $j (month) $w m $x 01",
            "$a 2027 $b 1 $i 2027 $j 01",
            "3/2027",
            "2027:no.3 (2027:Mar.)",
        ),
        ("$i (year) $j (month) $w m", "$i 2027 $j 01", "March/April 2027", "2027:Mar./Apr."),
        ("$a no. $i (year) $j (month) $w m", "$a 140 $i 2027 $j 01", "142", "no.142 (2027:Mar.)"),
        ("$a no. $w x", "$a 7", "7", "no.7"),
    ],
)
def test_other_numberings(db, today, time_machine, pattern, start, text, reads):
    title = make_title(pattern=pattern, start=start)
    subscribe(title)
    assert Desk(title, time_machine).take(text).item.issue.description == reads


def test_a_title_with_no_subscription_takes_the_piece_all_the_same(db, today, time_machine):
    item = Desk(make_title(), time_machine).take("Heft 4 2027").item
    assert (item.subscription, item.state, item.issue.description) == (
        None,
        "arrived",
        "Heft 4 (2027)",
    )


@pytest.mark.parametrize(
    ("text", "duplicate"),
    [
        ("3/4", ""),
        ("no.3 May 2027", ""),
        ("Index 2026", ""),
        ("v.3 no.4 April 2025", ""),
        ("v.5 no.2 March 2027", ""),
        ("2", "extra"),
        ("2", "replacement"),
        ("2", "repeated"),
    ],
)
def test_undo_takes_back_all_that_the_cover_did(given, text, duplicate):
    def rows():
        items = Item.objects.order_by("pk").values_list(
            "pk", "issue", "state", "extra_copy", "expected_on", "doubt"
        )
        return list(items), list(
            Issue.objects.values_list("pk", "description", "date", "merged_into")
        )

    before = rows()
    take_back(given.take(text, duplicate=duplicate).item)
    assert rows() == before


@pytest.mark.parametrize("opened", [True, False])
def test_a_number_finds_its_issue_though_the_last_came_without_a_volume(bare, opened):
    bare.take("no. 7 February 2027")
    Schedule.objects.create(
        title=bare.title, year="2027", volume="3", number=7, first_date=date(2027, 2, 10)
    )
    if opened:
        open_year()
    assert bare.take("8").item.issue.description == "Vol. 3, no. 8 (2027)"
