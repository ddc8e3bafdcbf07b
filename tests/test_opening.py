from datetime import date
from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse

from library.models import Counter
from serials.models import Issue, Item, ItemDefaults, Pattern, Schedule, StartingPoint
from serials.services import issues
from serials.services.locks import changing
from serials.services.opening import Opened, Opener, open_until
from tests.factories import (
    JANUARY_2027,
    MONTHLY,
    make_title,
    messages_of,
    open_year,
    patron,
    sublibrary,
    subscribe,
)

pytestmark = pytest.mark.django_db


def open_issues(until):
    output = StringIO()
    call_command("open_issues", "--until", until, stdout=output, stderr=output)
    return output.getvalue()


def test_every_cycle_that_starts_by_the_date_opens_whole_and_once():
    subscribe(make_title(pattern=MONTHLY))
    assert open_issues("2027-01-04") == "Opened 0 cycles with 0 items.\n"
    assert open_issues("2028-01-05") == "Opened 2 cycles with 24 items.\n"
    assert open_issues("2028-01-05") == "Opened 0 cycles with 0 items.\n"
    last = Item.objects.in_issue_order().last()
    assert (last.issue.description, last.expected_on) == (
        "v.6:no.12 (2028:Dec.)",
        date(2028, 12, 15),
    )


def test_a_starting_point_set_back_repeats_no_item():
    subscribe(make_title(pattern=MONTHLY))
    open_year()
    StartingPoint.objects.update(text=JANUARY_2027)
    assert len(open_year()) == Issue.objects.count() == 12


def test_a_cycle_opens_for_subscriptions_in_force_on_its_first_date():
    title = make_title(pattern=MONTHLY)
    ending = subscribe(title, ends_on=date(2027, 2, 1))
    subscribe(title, starts_on=date(2027, 3, 1))
    subscribe(title, direct_delivery=True, patron=patron())
    assert [item.subscription for item in open_year()] == [ending] * 12


def test_cycles_before_the_subscription_are_passed_over():
    subscribe(make_title(pattern=MONTHLY, start="$a 1 $b 1 $i 2001 $j 01"))
    assert open_year()[0].issue.description == "v.27:no.1 (2027:Jan.)"
    assert Issue.objects.count() == 12


def test_a_title_with_no_running_subscription_keeps_its_starting_point():
    subscribe(make_title(pattern=MONTHLY), starts_on=date(2020, 1, 1), ends_on=date(2026, 1, 1))
    assert open_year() == []
    assert StartingPoint.objects.get().text == JANUARY_2027


def test_a_schedule_moves_on_a_volume_at_a_time():
    title = make_title()
    subscribe(title)
    Schedule.objects.create(
        title=title,
        year="2027",
        volume="3",
        first_date=date(2027, 1, 31),
        issue_every=3,
        issues_per_volume=4,
        issues_per_cycle=999,
        description="Vol. $V, no. $I ($N $Y)",
        issue_names="Jan-Mar\r\nApr-Jun\r\nJul-Sep\r\nOct-Dec",
    )
    open_year()
    item = open_year(2028)[5]
    assert (item.issue.description, item.issue_date) == (
        "Vol. 4, no. 6 (Apr-Jun 2028)",
        date(2028, 4, 30),
    )


def test_numbers_that_restart_within_a_year_are_different_issues():
    title = make_title()
    subscribe(title)
    Schedule.objects.create(
        title=title,
        year="2027",
        first_date=date(2027, 1, 1),
        volume_every=6,
        volume_unit="M",
        issues_per_volume=6,
        issues_per_cycle=6,
    )
    assert len(open_year()) == 12


def test_own_starting_points_and_supplements_run_beside_the_main_run():
    title = make_title(pattern=MONTHLY)
    first, airmail = subscribe(title), subscribe(title)
    main = title.patterns.get()
    StartingPoint.objects.create(
        pattern=main, subscription=airmail, text="$a 5 $b 11 $i 2027 $j 11 $3 20271120"
    )
    supplement = Pattern.objects.create(title=title, unit="854", text="$a suppl. $i (year) $w a")
    StartingPoint.objects.create(pattern=supplement, text="$a 5 $i 2027 $3 20270601")
    open_year()
    assert (first.items.count(), airmail.items.count(), Issue.objects.count()) == (13, 3, 13)
    assert airmail.items.get(issue__values__b="11").expected_on == date(2027, 11, 30)


def test_one_bad_pattern_does_not_stop_the_rest():
    subscribe(make_title("Broken", "$a no. $w m", "$a 1 $3 20270230"))
    subscribe(make_title("Sound", MONTHLY))
    assert "Not opened: Broken" in open_issues("2027-12-31")
    assert Item.objects.count() == 12


@pytest.mark.parametrize("until", ["31/12/2027", "2027-02-30", "9999-12-31"])
def test_a_bad_date_is_named(until):
    with pytest.raises(CommandError, match=until):
        open_issues(until)


def test_items_inherit_from_their_period_and_their_locations_defaults():
    counter = Counter.objects.create(code="L", name="Law", prefix="L", digits=3)
    ItemDefaults.objects.create(
        sublibrary=sublibrary("LAW"), media_type="050", barcode_counter=counter
    )
    details = {
        "call_number": "Per 1",
        "call_number_type": "8",
        "second_call_number": "Annex",
        "item_statistic": "S1",
        "copy_id": "c9",
        "remote_storage": "DEP",
        "temporary_location": True,
    }
    subscribe(make_title(pattern=MONTHLY), at="LAW", **details)
    item = open_year()[1]
    assert {name: getattr(item, name) for name in details} == details
    assert (item.sublibrary.code, item.media_type, item.barcode) == ("LAW", "050", "L002")


def test_opening_takes_the_same_queries_for_many_titles(django_assert_max_num_queries):
    for _ in range(3):
        subscribe(make_title(pattern=MONTHLY))
    with django_assert_max_num_queries(18):
        assert open_until(date(2027, 12, 31)).items == 36


def test_open_items_takes_late_starters_and_ignores_a_second_click(manager):
    title = make_title(pattern=MONTHLY)
    subscribe(title, starts_on=date(2027, 10, 1))
    button = {
        "run": StartingPoint.objects.get().pk,
        "first_date": "2027-01-05",
        "late_starters": "on",
    }
    manager.post(reverse("open_items", args=[title.pk]), button)
    again = manager.post(reverse("open_items", args=[title.pk]), button)
    assert "opened or changed meanwhile" in messages_of(again)[-1]
    assert [item.issue.values["b"] for item in Item.objects.in_issue_order()] == ["10", "11", "12"]


def test_an_item_is_late_from_the_day_after_it_was_expected(time_machine):
    subscribe(make_title(pattern=MONTHLY))
    item = open_year()[0]
    time_machine.move_to("2027-01-15 22:30 +00:00")
    assert item.status == "expected"
    time_machine.move_to("2027-01-15 23:30 +00:00")
    assert item.status == "late"


def test_the_preview_passes_over_cycles_before_the_subscription(manager):
    title = make_title(pattern=MONTHLY, start="$a 1 $b 1 $i 2001 $j 01")
    subscribe(title)
    page = manager.get(reverse("prediction", args=[title.pk])).text
    assert "26 cycles before" in page
    assert "v.27:no.1 (2027:Jan.)" in page


@pytest.mark.parametrize(
    ("values", "day", "count"),
    [
        ({"a": "4", "i": "2027", "j": "04"}, date(2027, 4, 1), 12),
        ({"a": "4/5", "i": "2027", "j": "04/05"}, date(2027, 4, 20), 11),
        ({"a": "4", "i": "2027", "j": "03"}, date(2027, 3, 20), 13),
        ({"a": "4", "i": "2026"}, date(2026, 4, 1), 13),
    ],
)
def test_an_issue_that_came_without_its_volume_is_not_expected_again(values, day, count):
    copy = subscribe(make_title(pattern=MONTHLY))
    opener = Opener(Opened())
    with changing(copy.title_id):
        issue = issues.store(Issue(title=copy.title, values=values, date=day))
        opener.add_items([opener.item_for(copy, issue.pk, day, False)])
    assert len(open_year()) == count
