from datetime import date
from decimal import Decimal

import pytest
from django.urls import reverse
from django.utils import translation

from library.models import Counter
from serials.models import HoldingsRecord, LogEntry
from serials.services import holdings, renewals, subscriptions
from tests.factories import make_title, reloaded, sublibrary, submit, subscribe

pytestmark = pytest.mark.usefixtures("db", "today")


@pytest.fixture
def period():
    return subscribe(make_title(), call_number="Per 1", ends_on=date(2027, 4, 30)).periods.get()


@pytest.fixture
def record(period):
    title = period.subscription.title
    return HoldingsRecord.objects.create(title=title, sublibrary=sublibrary(), call_number="K 1")


def url(name, period):
    return reverse(name, args=[period.subscription.title_id, period.pk])


def logged():
    return [(entry.action, str(entry)) for entry in LogEntry.objects.order_by("pk")]


def test_a_call_number_typed_over_a_linked_record_is_not_logged(manager, period, record):
    holdings.link(period, record)
    LogEntry.objects.all().delete()
    submit(manager, url("edit_period", period), call_number="Typed", note="Thin")
    assert logged() == [("subscription.changed", "Note: – → Thin")]


def test_a_counter_is_logged_with_the_number_that_it_gave(manager, period):
    Counter.objects.create(code="SHELF", name="Shelf", prefix="Z ", last_number=41)
    submit(manager, url("edit_period", period), call_number="?SHELF")
    assert logged() == [("subscription.changed", "Call number: Per 1 → Z 42")]


def test_linking_logs_the_location_that_follows_and_nothing_twice(period, record):
    for each in (record, record, None, None):
        holdings.link(period, each)
    assert logged() == [
        ("subscription.linked", f"Linked to holdings record {record}; Call number: Per 1 → K 1"),
        ("subscription.unlinked", "Unlinked from its holdings record"),
    ]


def test_a_holdings_record_logs_its_life_and_what_follows(period):
    record = HoldingsRecord(title=period.subscription.title, sublibrary=sublibrary())
    holdings.save_record(record)
    holdings.link(period, record)
    record.call_number = "K 2"
    holdings.save_record(record)
    holdings.save_record(record)
    holdings.link(period, None)
    holdings.delete_record(record)
    assert [each for each in logged() if "linked" not in each[0]] == [
        ("title.holdings_added", "Holdings record Main library: added"),
        ("title.holdings_changed", "Holdings record Main library · K 2: Call number: – → K 2"),
        ("subscription.changed", "Call number: – → K 2"),
        ("title.holdings_deleted", "Holdings record Main library · K 2: deleted"),
    ]


def test_a_subscription_logs_its_life(manager, period):
    add = reverse("add_subscription", args=[period.subscription.title_id])
    submit(manager, f"{add}?like={period.pk}")
    submit(manager, url("new_period", period), starts_on="2027-03-01", note="Thin")
    last = period.subscription.periods.last()
    for _each in range(2):
        subscriptions.edit_periods([last], {"binds": False})
    renewals.cancel([last], date(2027, 6, 30))
    subscriptions.delete_period(reloaded(last))
    assert logged() == [
        ("subscription.added", "Subscription added"),
        ("subscription.changed", "To: 30 Apr 2027 → 28 Feb 2027"),
        ("subscription.period_started", "New period from 1 Mar 2027; Note: – → Thin"),
        ("subscription.bulk_edited", "Bind complete volumes: Yes → No"),
        ("subscription.cancelled", "Cancelled, ending on 30 Jun 2027"),
        ("subscription.deleted", "Deleted: Copy 1, 1 Mar 2027 – 30 Jun 2027"),
    ]


def test_a_callers_remark_follows_the_changes(period):
    period.note = "Thin"
    subscriptions.save_period(period, changes="By phone")
    assert logged() == [("subscription.changed", "Note: – → Thin; By phone")]


def test_an_entry_written_in_english_reads_in_german(period):
    (new,) = renewals.renew({period: None}, 12)
    new.price = Decimal("104.90")
    subscriptions.save_period(new)
    with translation.override("de"):
        (_, renewed), (_, changed) = logged()
    assert renewed == "Verlängert vom 01.05.2027 bis 30.04.2028"
    assert changed.startswith("Preis: – → 104,90")


def test_an_entry_with_only_a_sentence_still_reads(manager, period):
    title = period.subscription.title
    LogEntry.objects.create(title=title, kind="subscription", system_note="Price: 1 → 2")
    assert "Price: 1 → 2" in manager.get(reverse("log", args=[title.pk])).text


def test_storing_a_period_needs_the_lock(period):
    with pytest.raises(RuntimeError, match="locked"):
        subscriptions.store_period(period)
