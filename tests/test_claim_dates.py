from datetime import date

import pytest
from django.urls import reverse

from library import outbox
from serials.services import claims
from serials.services.check_in import check_in
from serials.services.items import edit_issue
from serials.services.subscriptions import edit_periods
from tests.factories import MONTHLY, make_title, open_year, reloaded, submit, subscribe

PROMISED = date(2027, 5, 10)


@pytest.fixture
def promised(db, today):
    """January has come. February was claimed today, and the vendor promises it for 10 May."""
    subscribe(make_title(pattern=MONTHLY, issn="1234-5679"))
    items = open_year()
    check_in(items[0])
    outbox.confirm(claims.claim_item(items[1]))
    claim = items[1].claims.get()
    claim.new_expected_on = PROMISED
    claims.record_reply(claim)
    return reloaded(items[1])


def test_the_next_claim_waits_for_the_promised_day(manager, promised):
    page = manager.get(reverse("item_claims", args=[promised.title_id, promised.pk])).text
    assert "Next claim not before 11 May 2027" in page


@pytest.mark.parametrize(("day", "number"), [(date(2027, 3, 16), "3"), (PROMISED, "2")])
def test_the_desk_prefers_the_issue_that_is_due(manager, promised, time_machine, day, number):
    user = manager.get("/").wsgi_request.user
    time_machine.move_to(day)
    manager.force_login(user)
    page = manager.post(reverse("scan"), {"code": "1234-5679"}, follow=True)
    assert page.context["finding"].likeliest.issue.values["b"] == number


def test_a_promise_outlasts_a_new_issue_date_and_a_new_interval(promised):
    promised.issue.date = date(2027, 2, 20)
    edit_issue([promised], promised.issue)
    edit_periods([promised.period], {"first_claim_days": 40})
    assert reloaded(promised).expected_on == PROMISED


def test_correcting_an_older_claim_leaves_the_latest_promise(promised):
    outbox.confirm(claims.claim_item(promised))
    first, second = promised.claims.all()
    second.new_expected_on, first.new_expected_on = date(2027, 7, 1), date(2027, 3, 10)
    claims.record_reply(second)
    claims.record_reply(first)
    assert reloaded(promised).expected_on == date(2027, 7, 1)


@pytest.mark.parametrize("typed", ["3 June 2027", "3 juin 2027", "3. Juni 2027"])
def test_a_form_reads_a_date_as_a_cover_or_a_sheet_does(manager, promised, typed):
    submit(manager, promised.get_absolute_url(), expected_on=typed)
    assert reloaded(promised).expected_on == date(2027, 6, 3)
