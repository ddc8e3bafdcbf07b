import pytest
from django.urls import reverse

from circulation.models import Hold, Loan
from circulation.services.holds import place_hold
from circulation.services.loans import lend
from library.errors import Refusal
from serials.models import Item, Trip
from serials.services import binding, life_cycle
from serials.services.check_in import check_in, undo_check_in
from serials.services.merging import merge
from tests.circulation.factories import add_rule
from tests.factories import MONTHLY, make_title, open_year, patron, reloaded, route, subscribe

pytestmark = pytest.mark.usefixtures("db", "today")
State = Item.State


@pytest.fixture
def items():
    subscribe(make_title(pattern=MONTHLY, issn="1234-5679"))
    return open_year()


def queue():
    return [(hold.item, hold.patron.code) for hold in Hold.objects.waiting()]


def mark_on_the_page(client, item, state):
    url = reverse("mark_items", args=[item.title_id])
    return client.post(url, {"item": item.pk, "state": state}, follow=True).text


def test_holds_follow_their_issues_into_a_volume_and_back(items):
    first, second = map(check_in, items[:2])
    for item, code in ((second, "A"), (first, "A"), (first, "B")):
        place_hold(item, patron(code))
    receipt = binding.make_volume([first, second])
    volume = receipt.item
    place_hold(volume, patron("C"))
    assert "Reader A" in receipt.remarks[0]
    assert queue() == [(volume, "A"), (volume, "A"), (volume, "B"), (volume, "C")]
    binding.unbind(volume)
    assert queue() == [(second, "A"), (first, "A"), (first, "B"), (first, "C")]


def test_lending_a_volume_meets_all_of_the_patrons_holds_on_its_parts(items):
    add_rule()
    parts = [check_in(item) for item in items[:2]]
    for part in parts:
        place_hold(part, patron())
    lend(binding.bind(parts), patron())
    assert queue() == []


def test_merging_keeps_each_patron_in_the_queue_once(items):
    for item, code in ((items[0], "A"), (items[1], "B"), (items[1], "A")):
        place_hold(item, patron(code))
    merged = merge([items[0].issue, items[1].issue]).items.get()
    assert queue() == [(merged, "A"), (merged, "B")]


def test_check_in_mentions_a_hold(manager, items):
    place_hold(items[0], patron())
    page = manager.post(reverse("check_in_item"), {"item": items[0].pk}, follow=True)
    assert "Put it aside: Reader P1" in page.text


def test_an_expected_issue_marked_damaged_is_routed_only_when_staff_ask(manager, items):
    route(items[0].subscription, "A")
    page = mark_on_the_page(manager, items[0], "damaged")
    assert reloaded(items[0]).arrived_on
    assert not Loan.objects.exists()
    assert "It was not sent round its routing list." in page
    manager.post(reverse("route_items"), {"item": items[0].pk})
    assert Loan.objects.get().item == items[0]


def test_a_mark_says_who_still_has_the_item_and_who_waits(manager, items):
    route(items[0].subscription, "A")
    place_hold(check_in(items[0]), patron("B"))
    page = mark_on_the_page(manager, items[0], "missing")
    assert "still on loan to Reader A" in page
    assert "Tell Reader B" in page


def test_scanning_an_item_that_went_missing_finds_it_again(manager, items):
    arrived = check_in(items[0], on=items[0].issue_date, barcode="B1")
    route(arrived.subscription, "A")
    life_cycle.mark(arrived, State.MISSING)
    page = manager.post(reverse("scan"), {"code": "B1"}, follow=True).text
    assert "Found again:" in page
    assert reloaded(arrived).state == State.ARRIVED
    assert reloaded(arrived).arrived_on == arrived.arrived_on
    assert not Trip.objects.exists()


def test_a_sici_checks_in_an_issue_that_was_given_up(manager, items):
    life_cycle.mark(items[0], State.MISSING)
    manager.post(reverse("scan"), {"code": "1234-5679(202701)5:1"})
    assert reloaded(items[0]).state == State.ARRIVED


def test_a_withdrawn_item_is_not_called_checked_in(items):
    life_cycle.mark(check_in(items[0]), State.WITHDRAWN)
    with pytest.raises(Refusal, match="was withdrawn"):
        check_in(items[0])


def test_an_item_on_hold_is_not_deleted(items):
    place_hold(items[0], patron())
    with pytest.raises(Refusal, match="held for Reader P1"):
        life_cycle.delete(items[:1])


def test_a_function_that_needs_the_lock_says_so(items):
    with pytest.raises(RuntimeError, match="must be locked"):
        life_cycle.fresh(items[0])


def test_an_item_found_again_names_its_open_loan(items):
    route(items[0].subscription, "A")
    life_cycle.mark(check_in(items[0]), State.MISSING)
    assert "still on loan to Reader A" in life_cycle.arrive(items[0]).remarks[-1]


def test_damage_to_a_volume_is_not_damage_to_each_part(items):
    parts = [check_in(item) for item in items[:2]]
    life_cycle.mark(parts[0], State.DAMAGED)
    volume = binding.bind(parts)
    life_cycle.mark(volume, State.DAMAGED)
    life_cycle.mark(volume, State.EXPECTED)
    assert [reloaded(part).state for part in parts] == [State.DAMAGED, State.ARRIVED]


def test_two_issues_that_were_not_published_do_not_merge_into_a_late_one(items):
    for item in items[:2]:
        life_cycle.mark(item, State.NOT_PUBLISHED)
    assert merge([items[0].issue, items[1].issue]).items.get().state == State.NOT_PUBLISHED


@pytest.mark.parametrize("state", [State.MISSING, State.NOT_PUBLISHED])
def test_undoing_a_check_in_puts_the_mark_back(items, state):
    life_cycle.mark(items[0], state)
    undo_check_in(check_in(items[0]))
    assert reloaded(items[0]).state == state
