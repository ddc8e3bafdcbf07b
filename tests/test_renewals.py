from datetime import date, timedelta
from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from library.models import LibrarySettings, Role
from serials.models import Item, LogEntry, Period
from serials.services.renewals import expiring, renew
from tests import factories as make

pytestmark = pytest.mark.usefixtures("db", "today")
APRIL_30 = date(2027, 4, 30)


def ending(day=APRIL_30, title=None, **fields):
    fields = {"starts_on": date(2026, 1, 1), "ends_on": day} | fields
    return make.subscribe(title or make.make_title(), **fields).periods.get()


def confirm(client, action, periods, **data):
    ids = [period.pk for period in periods]
    return client.post(f"/renewals/{action}/", {"period": ids, "apply": "", "months": 12} | data)


def months_owed(period):
    items = Item.objects.owed().filter(subscription=period.subscription).order_by("issue_date")
    return [item.issue_date.month for item in items]


def test_the_notice_decides_what_is_listed(today, log_in):
    LibrarySettings.objects.update(renewal_notice_days=30)
    periods = [ending(today + timedelta(days)) for days in (-91, -90, 30, 31)]
    ending(today, cancelled=True)
    ending(None)
    renew({ending(today): None}, 12)
    assert list(expiring(Period.objects.all())) == periods[1:3]
    law = ending(today, at="LAW")
    client = log_in(Role.VIEWER, "LAW")
    assert list(client.get("/renewals/").context["page"]) == [law]
    assert client.get("/").context["lists"]["renewals"]["rows"] == [law]
    assert client.get("/desk/renewals/").status_code == 200


def test_the_desk_spends_one_query(manager):
    for _each in range(8):
        ending()
    with CaptureQueriesContext(connection) as queries:
        assert manager.get("/").context["lists"]["renewals"]["count"] == 8
    sql = [each["sql"] for each in queries]
    assert sum('FROM "serials_period"' in each for each in sql) == 1


def test_renewing_twice_renews_once_with_the_rise(manager):
    priced, free = ending(price=Decimal("99.90"), currency="GBP", order_number="PO-1"), ending()
    form = manager.post("/renewals/renew/", {"everything": "on"}).context["form"]
    data = make.form_data(form, rise="5", months=10)
    confirm(manager, "renew", [priced, free], **data)
    again = confirm(manager, "renew", [priced, free], everything="on", **data)
    assert "For 2 subscriptions this had been done already" in make.messages_of(again)[-1]
    new = Period.objects.filter(sequence__gt=1).order_by("pk")
    assert list(new.values_list("starts_on", "ends_on", "price", "currency", "order_number")) == [
        (date(2027, 5, 1), date(2028, 2, 29), Decimal("104.90"), "GBP", "PO-1"),
        (date(2027, 5, 1), date(2028, 2, 29), None, "", ""),
    ]
    entry = LogEntry.objects.get(subscription=priced.subscription)
    assert entry.system_note == "Renewed from 1 May 2027 to 29 Feb 2028; price 104.90 GBP"
    assert entry.by.startswith("manager")


@pytest.mark.parametrize(
    ("fields", "price", "reason"),
    [
        ({"day": None}, "", "Its end is open"),
        ({"cancelled": True}, "", "It is cancelled"),
        ({"day": date(2199, 6, 1)}, "", "beyond"),
        ({}, "9999999999.99", "12 digits"),
        ({}, "ten", "Enter a number"),
    ],
)
def test_one_fault_renews_nothing_and_keeps_what_was_typed(manager, fields, price, reason):
    good, bad = ending(), ending(**fields)
    prices = {f"price_{good.pk}": "77.70", f"price_{bad.pk}": price}
    page = confirm(manager, "renew", [good, bad], rise="10", **prices).text
    assert reason in page and "Nothing was saved" in page and 'value="77.70"' in page
    assert (Period.objects.count(), LogEntry.objects.count()) == (2, 0)


@pytest.mark.parametrize("action", ["renew", "cancel"])
def test_only_managers_of_the_sublibrary_may(log_in, action):
    period = ending()
    assert confirm(log_in(Role.CLERK), action, [period]).status_code == 403
    confirm(log_in(Role.MANAGER, "LAW"), action, [period])
    assert not Period.objects.get().cancelled


def test_a_renewal_in_mid_cycle_makes_the_rest_owed():
    period = ending(title=make.make_title(pattern=make.MONTHLY))
    make.open_year()
    assert months_owed(period) == [1, 2, 3, 4]
    (new,) = renew({period: None}, 12)
    assert (new.items.count(), months_owed(period)) == (8, list(range(1, 13)))


def test_a_renewal_joins_the_cycle_that_other_copies_have():
    title = make.make_title(pattern=make.MONTHLY)
    period, other = ending(date(2026, 12, 31), title), ending(None, title)
    make.open_year()
    renew({period: None}, 6)
    assert months_owed(period) == [1, 2, 3, 4, 5, 6]
    assert other.items.count() == 12


def test_a_lapsed_only_copy_gets_the_cycle_that_has_begun():
    period = ending(date(2026, 12, 31), make.make_title(pattern=make.MONTHLY))
    assert make.open_year() == []
    renew({period: None}, 24)
    assert months_owed(period) == list(range(1, 13))


def test_issues_from_before_the_renewal_are_not_added():
    title = make.make_title(pattern=make.MONTHLY)
    ending(None, title)
    make.open_year()
    period = ending(APRIL_30, title)
    renew({period: None}, 12)
    assert months_owed(period) == list(range(5, 13))


def test_cancelling_closes_open_ends_and_keeps_the_yearly_cost(manager):
    closed, still_open = periods = ending(price=50), ending(None, price=365)
    ticked = {"period": [closed.pk, still_open.pk], "list": "subscriptions"}
    assert "ends_on" in manager.post("/renewals/cancel/", ticked).context["form"].fields
    early = confirm(manager, "cancel", periods, ends_on="2025-01-01")
    assert "cannot end before it starts" in early.text
    assert not make.reloaded(closed).cancelled
    for _each in range(2):
        done = confirm(manager, "cancel", periods, ends_on="2027-01-31", list="subscriptions")
    assert done.url == "/subscriptions/"
    assert list(Period.objects.order_by("pk").values_list("cancelled", "ends_on", "price")) == [
        (True, APRIL_30, 50),
        (True, date(2027, 1, 31), 365),
    ]
    assert LogEntry.objects.count() == 2


def test_a_period_that_was_renewed_meanwhile_is_not_cancelled(manager):
    period = ending()
    renew({period: None}, 12)
    assert "renewed meanwhile" in confirm(manager, "cancel", [period]).text


def test_renewing_with_nothing_ticked_asks_for_a_tick(manager):
    assert make.messages_of(confirm(manager, "renew", [])) == ["Tick at least one row first."]


@pytest.mark.parametrize(
    ("step", "start"), [("/renewals/renew/", "/renewals/"), ("/claims/preview/", "/claims/")]
)
def test_back_to_a_finished_step_leads_to_its_list_and_denies_nothing(manager, step, start):
    answer = manager.get(step)
    assert answer.url == start
    assert make.messages_of(answer)[0].endswith("What you had saved or sent stands.")
