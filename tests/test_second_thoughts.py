"""Changes made after items were opened, claimed or routed."""

from datetime import date

import pytest
from django.urls import reverse

from library import outbox
from library.errors import Refusal
from library.models import Role
from serials.models import HoldingsRecord, Item, RoutingList
from serials.services import claims, holdings
from serials.services.catching_up import open_all
from serials.services.items import mark
from serials.services.merging import merge
from serials.services.subscriptions import edit_periods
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
def items():
    subscribe(make_title(pattern=MONTHLY))
    return open_year()


def promise(item, day):
    claim = item.claims.first()
    claim.new_expected_on = day
    claims.record_reply(claim)


def test_a_scan_gives_a_late_starter_the_cycle_that_is_open_already(manager):
    subscribe(make_title(pattern=MONTHLY), starts_on=date(2027, 3, 1))
    assert open_year() == []
    manager.post(reverse("scan"), {"code": "harbour"})
    assert [item.issue_date.month for item in Item.objects.in_issue_order()] == list(range(3, 13))


def test_open_all_fills_in_the_cycle_before_a_copys_first_item():
    copy = subscribe(make_title(pattern=MONTHLY), starts_on=date(2027, 11, 1))
    assert (len(open_year(2028)), open_all(copy).items) == (12, 2)


@pytest.mark.parametrize(("name", "value"), [("keep_months", 0), ("first_claim_days", 40000)])
def test_a_bulk_edit_keeps_to_the_fields_limits(manager, items, name, value):
    edit = {"period": items[0].period_id, "apply": "", "change": name, name: value}
    assert name in manager.post(reverse("bulk_edit"), edit).context["form"].errors


def test_a_holdings_record_is_no_way_round_limits_or_past_a_bulk_edit(log_in, items):
    record = HoldingsRecord.objects.create(title=items[0].title)
    holdings.link(items[0].period, record)
    url = reverse("edit_holdings", args=[record.title_id, record.pk])
    assert (
        "cannot change it"
        in submit(log_in(Role.MANAGER, "LAW"), url, sublibrary=sublibrary("LAW").pk).text
    )
    with pytest.raises(Refusal, match="holdings record sets its location"):
        edit_periods([items[0].period], {"sublibrary": sublibrary("LAW")})
    assert reloaded(items[0]).sublibrary.code == "MAIN"


def test_a_sublibrary_loses_hold_of_a_copy_that_has_moved_away(log_in, items):
    period, title_id = items[0].period, items[0].title_id
    delete = reverse("arrange_routing_list", args=[title_id, route(period.subscription, "A").pk])
    move = {"starts_on": "2027-03-01", "sublibrary": sublibrary("LAW").pk}
    submit(log_in(Role.MANAGER), reverse("new_period", args=[title_id, period.pk]), **move)
    assert log_in(Role.MANAGER, "MAIN").post(delete, {"action": "delete"}).status_code == 404
    assert RoutingList.objects.exists()


def test_deleting_a_new_period_says_when_the_subscription_now_ends(manager, items):
    period, title_id = items[0].period, items[0].title_id
    submit(manager, reverse("new_period", args=[title_id, period.pk]), starts_on="2028-01-01")
    response = manager.post(
        reverse("delete_period", args=[title_id, period.subscription.periods.last().pk])
    )
    assert "now ends on 31 Dec 2027" in messages_of(response)[-1]


def test_a_promise_stops_a_waiting_claim_and_survives_a_merge(items):
    outbox.confirm(claims.claim_item(items[0]))
    waiting = claims.claim_item(items[0])
    promise(items[0], date(2027, 8, 1))
    assert outbox.take_out(waiting, on_paper=True).state == "discarded"
    assert merge([items[0].issue, items[1].issue]).items.get().expected_on == date(2027, 8, 1)


def test_redating_one_copy_can_be_repeated_and_taken_back(manager, items):
    open_all(subscribe(items[0].title))
    expected = []
    for day in ("2027-05-15", "2027-05-15", "2027-05-05"):
        submit(manager, items[4].get_absolute_url(), **{"issue-date": day})
        expected.append(reloaded(items[4]).expected_on.day)
    assert expected == [25, 25, 15]


def test_a_duplicate_cannot_take_an_expected_issues_number(manager, items):
    url = f"{reverse('add_items', args=[items[0].title_id])}?like={items[1].pk}"
    assert "is expected already" in submit(manager, url, **{"issue-b": "3"}).text


@pytest.mark.parametrize("change", [{"starts_on": date(2027, 7, 1)}, {"direct_delivery": True}])
def test_what_the_library_is_not_owed_is_not_late(items, today, change):
    assert Item.objects.late(today).count() == 2
    edit_periods([items[0].period], change | {"patron": patron()})
    assert Item.objects.late(today).count() == Item.objects.due_for_claim(today).count() == 0


def test_a_missing_item_follows_its_subscription_too(items):
    mark(items[0], Item.State.MISSING)
    edit_periods([items[0].period], {"sublibrary": sublibrary("LAW")})
    assert reloaded(items[0]).sublibrary.code == "LAW"
