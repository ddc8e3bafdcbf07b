from datetime import date, timedelta

import pytest
from django.urls import reverse

from library import outbox
from library.models import Letter, Role
from library.token_secrets import create_token
from serials.models import Claim, Item, LogEntry
from serials.services import claims
from serials.services.check_in import check_in
from serials.services.merging import merge
from tests.factories import (
    MONTHLY,
    make_title,
    make_user,
    messages_of,
    open_year,
    reloaded,
    subscribe,
)


@pytest.fixture
def items(db, today):
    subscribe(make_title(pattern=MONTHLY), second_claim_days=14, third_claim_days=21)
    return open_year()


@pytest.fixture
def clerk(log_in):
    return log_in(Role.CLERK)


@pytest.fixture
def strike(clerk, django_capture_on_commit_callbacks):
    def post(claim):
        url = reverse("strike_claim", args=[claim.item.title_id, claim.item_id, claim.pk])
        with django_capture_on_commit_callbacks(execute=True):
            return clerk.post(url)

    return post


def send(item, promise=None):
    letter = claims.claim_item(item)
    outbox.confirm(letter)
    claim = letter.claims.get()
    claim.new_expected_on = promise
    claims.record_reply(claim)
    return claim


def stored(item):
    return Item.objects.values().get(pk=item.pk)


@pytest.mark.parametrize("expected", [date(2027, 1, 15), date(2027, 2, 2), None])
@pytest.mark.parametrize("order", [list, reversed])
def test_the_item_is_as_it_was_before_its_claims_and_promises(items, strike, expected, order):
    Item.objects.filter(pk=items[0].pk).update(expected_on=expected)
    before = stored(items[0])
    for claim in order([send(items[0], date(2027, 5, 1)), send(items[0], date(2027, 6, 1))]):
        strike(claim)
    assert stored(items[0]) == before


def test_the_claim_before_counts_again(items, strike, time_machine):
    send(items[0], date(2027, 3, 20))
    before = stored(items[0])
    time_machine.shift(timedelta(2))
    strike(send(items[0], date(2027, 6, 1)))
    assert stored(items[0]) == before


def test_a_date_typed_after_the_promise_stays(items, strike):
    claim = send(items[0], date(2027, 5, 1))
    Item.objects.filter(pk=items[0].pk).update(expected_on=date(2027, 7, 7))
    strike(claim)
    assert reloaded(items[0]).expected_on == date(2027, 7, 7)


def test_later_claims_move_up_and_a_waiting_letter_is_reworded(items, strike):
    first, _second = send(items[0]), send(items[0])
    waiting = claims.claim_item(items[0])
    strike(first)
    assert [claim.number for claim in Claim.objects.all()] == [1, 2]
    assert reloaded(items[0]).claim_count == 1
    assert reloaded(items[0]).next_claim_on == date(2027, 3, 29)
    assert reloaded(waiting).subject.startswith("Second claim")


def test_a_merged_issue_stays_claimed_by_its_other_part(items, strike):
    claim, _other = send(items[0]), send(items[1])
    merged = merge([items[0].issue, items[1].issue]).items.get()
    strike(reloaded(claim))
    assert reloaded(merged).claim_count == 1


def test_a_letter_left_empty_is_discarded(items, strike):
    strike(claims.claim_item(items[0]).claims.get())
    assert Letter.objects.get().state == "discarded"


def test_it_is_counted_nowhere_but_leaves_a_trace(items, strike, clerk):
    claim = send(items[0], date(2027, 5, 1))
    clerk.defaults["HTTP_AUTHORIZATION"] = f"Bearer {create_token(make_user(Role.VIEWER), 'test')}"
    assert clerk.get(f"/api/v1/claims/{claim.pk}").status_code == 200
    strike(claim)
    assert clerk.get(f"/api/v1/claims/{claim.pk}").status_code == 404
    assert clerk.get(reverse("claim_report")).context["rows"][0].claim_count == 0
    assert LogEntry.objects.filter(action="claim.sent").count() == 1
    check_in(items[0])
    trace = "claim 1 of 15 Mar 2027 to Nord struck out"
    assert trace in clerk.get(items[0].get_absolute_url()).text
    assert trace in clerk.get(reverse("item_claims", args=[items[0].title_id, items[0].pk])).text
    assert trace not in clerk.get(items[1].get_absolute_url()).text


def test_striking_twice_strikes_once(items, strike):
    first, _second = send(items[0]), send(items[0])
    strike(first)
    assert "struck out or discarded already" in messages_of(strike(first))[-1]
    assert reloaded(items[0]).claim_count == 1
