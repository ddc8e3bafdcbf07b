from datetime import date, timedelta

import pytest
from django.db import IntegrityError

from circulation.models import DueDateRule, Hold, Loan
from circulation.services.holds import cancel_hold, place_hold
from circulation.services.loans import lend, renew, return_loan
from circulation.signals import item_returned
from library.errors import Refusal
from library.models import BorrowerStatus
from tests.circulation.factories import add_calendar, add_rule, shown
from tests.factories import patron, reloaded
from tests.races import at_once, refusals


def test_the_first_matching_rule_wins(items):
    DueDateRule.objects.update(position=9)
    add_rule("02", days=1)
    add_rule("01", "01", days=3)
    add_rule(None, "01", days=5)
    staff = patron("S", borrower_status=BorrowerStatus.objects.get(code="01"))
    assert shown(lend(items[0], staff).due_at) == "2027-03-18 23:59"
    assert shown(lend(items[1], patron()).due_at) == "2027-03-29 23:59"


def test_refusals_name_the_cause(item):
    with pytest.raises(Refusal, match="expired on 14 Mar 2027"):
        lend(item, patron("OLD", expires_on=date(2027, 3, 14)))
    DueDateRule.objects.update(days=None, actual_date=date(2027, 3, 14))
    with pytest.raises(Refusal, match="MAIN ##/## has passed"):
        lend(item, patron())
    DueDateRule.objects.all().delete()
    with pytest.raises(Refusal, match="item status 01 .* Admin, Due-date rules"):
        lend(item, patron())
    type(item).objects.update(state="missing")
    with pytest.raises(Refusal, match="status is “Missing”"):
        lend(item, patron())


def test_holds_are_served_in_turn_and_shorten_the_loan(item):
    first, second = patron("A"), patron("B")
    place_hold(item, first)
    hold = place_hold(item, second)
    with pytest.raises(Refusal, match="already"):
        place_hold(item, second)
    with pytest.raises(Refusal, match="held for Reader A"):
        lend(item, second)
    loan = lend(item, first)
    assert shown(loan.due_at) == "2027-03-22 23:59"
    assert list(Hold.objects.waiting()) == [hold]
    with pytest.raises(Refusal, match="Reader B .* is waiting"):
        renew(loan)
    cancel_hold(hold)
    assert shown(renew(loan).due_at) == "2027-03-29 23:59"
    with pytest.raises(Refusal, match="no more time"):
        renew(loan)


def test_a_routing_loan_needs_no_rule_and_few_queries(item, django_assert_num_queries):
    DueDateRule.objects.all().delete()
    add_calendar(country="DE")
    place_hold(item, patron())
    leader = patron("OLD", expires_on=date(2020, 1, 1))
    with django_assert_num_queries(3):
        loan = lend(item, leader, days=11)
    assert (shown(loan.due_at), loan.for_routing) == ("2027-03-30 23:59", True)
    with pytest.raises(Refusal, match="being routed"):
        renew(loan)


def test_a_receiver_can_lend_the_returned_item_on(item):
    def pass_on(loan, by, **kwargs):
        return f"now lent to {lend(loan.item, patron('B'), days=1).patron.code}"

    loan = lend(item, patron())
    stale = reloaded(loan)
    item_returned.connect(pass_on)
    try:
        assert return_loan(loan) == ["now lent to B"]
        with pytest.raises(Refusal, match="ended already"):
            return_loan(stale)
    finally:
        item_returned.disconnect(pass_on)
    assert Loan.objects.open().get().patron.code == "B"


def test_the_database_allows_one_open_loan(item):
    due = lend(item, patron()).due_at + timedelta(1)
    with pytest.raises(IntegrityError):
        Loan.objects.create(item=item, patron=patron("B"), due_at=due)


@pytest.mark.django_db(transaction=True)
def test_two_clerks_lend_one_item_at_once(item):
    first, second, copy = patron("A"), patron("B"), reloaded(item)
    [refused] = refusals(at_once(lambda: lend(item, first), lambda: lend(copy, second)))
    assert f"on loan to {Loan.objects.get().patron}" in refused
