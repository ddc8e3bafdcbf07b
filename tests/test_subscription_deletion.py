from datetime import date

import pytest
from django.urls import reverse
from django.utils import timezone

from circulation.models import Hold, Loan
from library.models import Role
from serials.models import Item, LogEntry, Period, RoutingList, Subscription
from serials.services import claims, trips
from serials.services.catching_up import open_all
from serials.services.check_in import check_in
from serials.services.items import edit_items, mark
from serials.services.merging import merge
from tests.factories import (
    MONTHLY,
    make_title,
    messages_of,
    open_year,
    patron,
    reloaded,
    route,
    sublibrary,
    submit,
    subscribe,
)

pytestmark = pytest.mark.usefixtures("db", "today")


@pytest.fixture
def period():
    period = subscribe(make_title(pattern=MONTHLY)).periods.get()
    open_year()
    return period


@pytest.fixture
def later(manager, period):
    changes = {"sublibrary": sublibrary("LAW").pk, "first_claim_days": 20}
    submit(manager, url("new_period", period), starts_on="2027-08-01", **changes)
    return Period.objects.last()


def url(name, period):
    return reverse(name, args=[period.subscription.title_id, period.pk])


def issue(month):
    return Item.objects.get(issue_date__month=month)


def button(client, period, how):
    offered = client.get(url("edit_period", period)).context["delete_buttons"]
    return next(each for each in offered if each["how"] == how)


def delete(client, period, how="period"):
    data = {"how": how, "items": button(client, period, how)["items"]}
    return " ".join(messages_of(client.post(url("delete_period", period), data)))


def test_a_subscription_goes_with_its_expected_items_and_lists(manager, period):
    route(period.subscription, "A")
    going = "With it: 12 expected items, 1 routing list."
    assert button(manager, period, "period")["question"] == f"Delete Copy 1? {going}"
    assert delete(manager, period) == f"Deleted: Copy 1. {going}"
    assert not any(each.objects.exists() for each in (Subscription, Item, RoutingList))
    assert str(LogEntry.objects.first()).endswith("expected items: 12, routing lists: 1")


def test_the_right_subscription_then_gets_the_same_issues(manager, period):
    merge([issue(7).issue, issue(8).issue])
    before = [item.issue for item in Item.objects.in_issue_order()]
    delete(manager, period)
    open_all(subscribe(period.subscription.title))
    assert [item.issue for item in Item.objects.in_issue_order()] == before


def lend(item):
    Loan.objects.create(item=item, patron=patron(), due_at=timezone.now())


@pytest.mark.parametrize(
    ("touch", "reason"),
    [
        (check_in, "has arrived."),
        (claims.claim_item, "has been claimed."),
        (lambda item: lend(check_in(item)), "has been lent."),
        (lambda item: Hold.objects.create(item=item, patron=patron()), "has been held"),
        (lambda item: mark(item, Item.State.MISSING), "is marked “Missing”."),
    ],
)
def test_what_has_happened_refuses_with_the_reason(manager, period, touch, reason):
    touch(issue(2))
    assert f"{issue(2).issue} {reason}" in delete(manager, period)
    assert Item.objects.count() == 12


def test_a_list_that_has_routed_refuses(manager, period):
    route(period.subscription, "A", lends=False)
    trips.return_item(check_in(issue(1)))
    edit_items([issue(1)], {"subscription": None})
    assert "routed by List 1" in delete(manager, period)


def test_a_later_period_goes_with_its_own_items_only(manager, later):
    check_in(issue(1))
    assert "With it: 5 expected items." in delete(manager, later)
    assert Item.objects.count() == 7


def test_the_period_before_can_take_back_its_days_and_items(manager, period, later):
    assert "takes over 5 expected items" in delete(manager, later, "undo")
    assert reloaded(period).ends_on is None
    assert issue(9).is_owed
    assert issue(9).sublibrary.code == "MAIN"
    assert issue(9).expected_on == date(2027, 9, 15)


def test_all_periods_go_in_one_step(manager, later):
    assert "12 expected items" in delete(manager, later, "subscription")
    assert not Period.objects.exists()


@pytest.mark.parametrize("how", ["subscription", "undo"])
def test_another_sublibrarys_period_is_not_touched(log_in, later, how):
    assert "another sublibrary" in delete(log_in(Role.MANAGER, "LAW"), later, how)
    assert Period.objects.count() == 2
