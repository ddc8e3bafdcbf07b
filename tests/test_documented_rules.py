"""Rules that the manual promises, each with the case that it spares and one that it does not."""

from datetime import date, timedelta

import pytest

from circulation.models import Hold, Loan
from circulation.services.holds import place_hold
from circulation.services.loans import lend, return_loan
from library import outbox
from library.errors import Refusal
from library.models import Letter
from serials.models import Item, StartingPoint, Trip
from serials.services import claims, life_cycle, restart, retention, trips
from serials.services.forecasts import PatternForecast
from serials.services.items import add_items
from serials.services.locks import changing
from serials.services.prediction import save_pattern
from serials.services.subscriptions import edit_periods
from tests.circulation.factories import add_rule
from tests.factories import (
    MONTHLY,
    make_title,
    open_year,
    patron,
    reloaded,
    route,
    subscribe,
    vendor,
)


@pytest.fixture
def items(db, today):
    add_rule()
    subscribe(make_title(pattern=MONTHLY))
    return open_year()


def arrived(item):
    return life_cycle.arrive(item).item


def test_an_extra_copy_is_not_routed(items):
    regular = items[0]
    route(regular.subscription, "P1")
    [extra] = add_items(regular.issue, [regular.subscription])

    assert not life_cycle.arrive(extra).routed
    with pytest.raises(Refusal, match="no routing list"):
        life_cycle.route(extra)
    assert life_cycle.arrive(regular).routed
    assert Trip.objects.get().item == regular


def test_an_item_on_loan_stays_off_the_discard_list(items):
    edit_periods([items[0].period], {"keep_months": 1})
    lent, shelved = arrived(items[0]), arrived(items[1])
    loan = lend(lent, patron())

    assert list(retention.to_discard(Item.objects.all())) == [shelved]
    return_loan(loan)
    assert set(retention.to_discard(Item.objects.all())) == {lent, shelved}


def test_an_item_on_routing_stays_off_the_discard_list(items):
    edit_periods([items[0].period], {"keep_months": 1})
    route(items[0].subscription, "P1", lends=False)
    routed = arrived(items[0])

    assert not retention.to_discard(Item.objects.all())
    assert retention.withdraw(Item.objects.all()) == []
    trips.return_item(routed)
    assert list(retention.to_discard(Item.objects.all())) == [routed]


@pytest.mark.parametrize(
    ("second", "third", "later", "claims_sent"),
    [(0, 7, 7, 1), (7, 0, 7, 2), (7, 7, 0, 3), (7, 7, 7, 6)],
)
def test_an_interval_of_0_ends_claims(items, time_machine, second, third, later, claims_sent):
    intervals = {"second_claim_days": second, "third_claim_days": third, "later_claim_days": later}
    edit_periods([items[0].period], intervals)
    january = Item.objects.filter(pk=items[0].pk)
    for week in range(6):
        day = date(2027, 3, 15) + timedelta(weeks=week)
        time_machine.move_to(day)
        for letter in claims.prepare(january.due_for_claim(day)).letters:
            outbox.confirm(letter)

    assert january.get().claim_count == claims_sent


def test_a_claim_by_hand_does_not_revive_claims_that_an_interval_of_0_ended(items):
    edit_periods([items[0].period], {"second_claim_days": 0, "third_claim_days": 7})
    outbox.confirm(claims.claim_item(items[0]))
    outbox.confirm(claims.claim_item(items[0]))

    assert reloaded(items[0]).claim_due_on is None


def test_undo_is_refused_while_a_patron_has_the_item(items):
    item = arrived(items[0])
    loan = lend(item, patron())

    with pytest.raises(Refusal, match="on loan"):
        life_cycle.undo_arrival(item)
    assert reloaded(item).status == "arrived"
    return_loan(loan)
    assert life_cycle.undo_arrival(item).item.status == "late"


def restart_on_the_25th(title):
    text = "$a 5 $b 1 $i 2027 $j 01 $3 20270125"
    start = StartingPoint(pattern=title.patterns.get(), text=text)
    with changing(title.pk):
        save_pattern(start)
        restart.replace_expected(PatternForecast(start), date(2027, 1, 1))


def test_a_restart_spares_an_item_with_a_hold(items):
    place_hold(items[3], patron())
    restart_on_the_25th(items[0].title)

    assert Hold.objects.waiting().get().item == items[3]
    assert list(Item.objects.filter(issue_date__day=5)) == [items[3]]
    assert Item.objects.filter(issue_date__day=25).count() == 11


def test_a_restart_spares_an_item_that_was_once_lent(items):
    return_loan(lend(arrived(items[0]), patron()))
    life_cycle.undo_arrival(items[0])
    restart_on_the_25th(items[0].title)

    assert Loan.objects.get().item == items[0]
    assert list(Item.objects.filter(issue_date__day=5)) == [items[0]]
    assert Item.objects.filter(issue_date__day=25).count() == 11


def test_a_waiting_claim_is_dropped_when_the_vendor_changes(items):
    letter = claims.claim_item(items[0])
    edit_periods([items[0].period], {"vendor": vendor("SUED")})

    assert outbox.take_out(letter, on_paper=True).state == Letter.State.DISCARDED
    assert not items[0].claims.exists()
    assert claims.claim_item(items[0]).recipient == "Sued"
