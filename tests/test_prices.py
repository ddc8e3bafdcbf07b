from copy import copy
from datetime import date, timedelta
from decimal import Decimal

import pytest
from django.db import transaction
from django.urls import reverse
from hypothesis import given, settings
from hypothesis import strategies as st

from library.errors import Refusal
from serials.models import Period
from serials.services import renewals, reports
from serials.services.subscriptions import delete_period, edit_periods, save_period, start_period
from tests.factories import form_data, make_title, reloaded, submit, subscribe

pytestmark = pytest.mark.usefixtures("db", "today")
YEARS_END = date(2027, 12, 31)


def priced(price=120, ends_on=YEARS_END, **fields):
    return subscribe(make_title(), price=price, ends_on=ends_on, **fields).periods.get()


def url(name, period):
    return reverse(name, args=[period.subscription.title_id, period.pk])


def cost(first=2027, last=None):
    scope = reports.Scope(date(first, 1, 1), date(last or first, 12, 31))
    return sum(row.cost for row in reports.cost_by_vendor(scope))


def amounts():
    return list(Period.objects.values_list("price", flat=True))


def latest():
    return Period.objects.latest("pk")


@pytest.mark.parametrize(
    ("price", "ends_on", "meaning"), [(1, None, "year"), (0, YEARS_END, "period"), (None, None, "")]
)
def test_an_unnamed_meaning_follows_the_end(price, ends_on, meaning):
    assert priced(price, ends_on).price_for == meaning


def test_a_first_price_typed_with_an_end_is_for_the_period(manager):
    period = priced(None, None)
    submit(manager, url("edit_period", period), price="200", ends_on="2028-12-31")
    assert cost(2027, 2028) == 200


def test_setting_and_clearing_the_end_keeps_a_yearly_price(manager):
    period = priced(100, None, starts_on=date(2020, 1, 1))
    for end in ("2027-12-31", "", "2027-12-31"):
        submit(manager, url("edit_period", period), ends_on=end)
    assert amounts() == [100]
    assert cost(2020, 2030) == 800


def test_a_period_price_runs_on_at_its_rate_while_the_end_is_cleared(manager):
    period = priced(200, starts_on=date(2026, 1, 1))
    submit(manager, url("edit_period", period), ends_on="")
    assert cost(2027) == 100
    assert cost(2029) == 100
    assert "1 Jan 2026 – 31 Dec 2027" in manager.get(url("print_period", period)).text
    submit(manager, url("edit_period", period), ends_on="2027-12-31")
    assert reloaded(period).price_until is None
    assert cost(2020, 2030) == 200


@pytest.mark.parametrize("dates", [{"starts_on": "2026-01-01"}, {"ends_on": "2027-03-31"}])
def test_a_period_price_follows_corrected_dates(manager, dates):
    submit(manager, url("edit_period", priced()), **dates)
    assert cost(2020, 2030) == 120


def test_a_period_price_needs_days(manager):
    page = submit(manager, url("edit_period", priced(ends_on=None)), price_for="period")
    assert "needs its last day" in page.context["form"].errors["price_for"][0]
    assert latest().price_for == "year"


@pytest.mark.parametrize("end", ["", "2027-12-31"])
@pytest.mark.parametrize("meaning", ["year", "period"])
def test_splitting_twice_keeps_the_cost_and_the_amounts(manager, meaning, end):
    period = priced(365, price_for=meaning)
    for start in ("2027-07-01", "2027-10-01"):
        submit(manager, url("new_period", period), starts_on=start, ends_on=end)
    assert amounts() == [365, 365, 365]
    assert cost() == 365


def test_another_price_in_the_new_part_is_its_own(manager):
    page = url("new_period", priced(365))
    submit(manager, page, starts_on="2027-07-01", ends_on="2027-12-31", price="50")
    assert cost() == 181 + 50


@pytest.fixture
def second_half(manager):
    submit(manager, url("new_period", priced(365)), starts_on="2027-07-01", ends_on="2027-12-31")
    return latest()


def test_a_part_keeps_its_share_through_other_edits(manager, second_half):
    submit(manager, url("edit_period", second_half), note="Moved")
    assert latest().note == "Moved"
    assert cost() == 365


def test_a_part_can_be_given_the_whole_price(manager, second_half):
    submit(manager, url("edit_period", second_half), price_for="period")
    assert cost() == 181 + 365


def test_a_duplicate_costs_what_its_model_does(manager, second_half):
    add = reverse("add_subscription", args=[second_half.subscription.title_id])
    submit(manager, f"{add}?like={second_half.pk}")
    assert cost() == 365 + 184


def test_a_deleted_part_takes_its_share_and_can_be_given_back(second_half):
    delete_period(second_half)
    assert cost() == 181
    edit_periods([latest()], {"ends_on": YEARS_END})
    assert cost() == 365


def test_the_period_after_a_split_one_has_the_whole_price(manager, second_half):
    submit(manager, url("new_period", second_half), ends_on="2028-12-31")
    assert cost(2028) == 365


def test_a_renewal_of_a_part_has_the_whole_price(second_half):
    renewals.renew({second_half: Decimal(200)}, 6)
    assert cost(2028) == 200


@pytest.mark.parametrize(
    ("meaning", "chosen", "total"),
    [("year", None, 240), ("period", None, 120), ("period", "year", 240), ("year", "period", 120)],
)
def test_a_renewal_for_two_years_costs_what_its_row_says(manager, meaning, chosen, total):
    period = priced(price_for=meaning)
    ticked = {"period": period.pk, "list": "subscriptions"}
    form = manager.post("/renewals/renew/", ticked).context["form"]
    choice = {f"price_for_{period.pk}": chosen} if chosen else {}
    manager.post("/renewals/renew/", ticked | form_data(form, months=24, apply="", **choice))
    assert amounts() == [120, 120]
    assert cost(2028, 2030) == total


@pytest.mark.parametrize("meaning", ["year", "period"])
def test_a_cancelled_open_end_costs_its_days(meaning):
    period = priced(365, price_for=meaning)
    edit_periods([period], {"ends_on": None})
    renewals.cancel([period], date(2027, 1, 31))
    assert amounts() == [365]
    assert cost() == 31


days = st.dates(date(2025, 1, 1), date(2030, 12, 31))
steps = st.tuples(st.sampled_from(["starts_on", "ends_on", "clear", "split"]), days)


@settings(max_examples=60)
@given(
    st.decimals(0, 99999, places=2),
    st.sampled_from(["year", "period"]),
    st.lists(steps, min_size=2, max_size=8),
)
def test_edits_and_splits_keep_amounts_and_splits_keep_the_cost(price, meaning, steps):
    with transaction.atomic():
        priced(price, price_for=meaning)
        for step, day in steps:
            last = latest()
            if step != "split":
                _edit(last, *(("ends_on", None) if step == "clear" else (step, day)))
            elif last.covers(day) and day > last.starts_on:
                before = cost(2025, 2030)
                _split(last, day)
                assert abs(cost(2025, 2030) - before) <= Decimal("0.01")
            assert set(amounts()) == {price}
        transaction.set_rollback(True)


def _edit(period, name, day):
    setattr(period, name, day)
    if period.starts_on <= (period.ends_on or date.max):
        try:
            save_period(period)
        except Refusal as refusal:
            assert "overlap" in str(refusal)


def _split(last, day):
    part = copy(last)
    part.pk, part.starts_on, part.price_from, part.price_until = None, day, None, None
    start_period(last.subscription, part)
    assert reloaded(last).ends_on == day - timedelta(1)
