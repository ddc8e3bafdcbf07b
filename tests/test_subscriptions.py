from datetime import date

import pytest
from django.urls import reverse

from library.errors import Refusal
from library.models import Counter, LibrarySettings, Role
from serials.models import HoldingsRecord, LogEntry, Period, RoutingList, Subscription
from serials.services import holdings
from serials.services.catching_up import open_all
from serials.services.check_in import check_in
from tests.factories import (
    MONTHLY,
    make_title,
    messages_of,
    open_year,
    patron,
    reloaded,
    sublibrary,
    submit,
    subscribe,
    vendor,
)

pytestmark = pytest.mark.usefixtures("db", "today")


@pytest.fixture
def period():
    return subscribe(make_title(pattern=MONTHLY), call_number="Per 1").periods.get()


def url(name, period):
    return reverse(name, args=[period.subscription.title_id, period.pk])


def add_url(period):
    return reverse("add_subscription", args=[period.subscription.title_id])


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"vendor": ""}, "vendor"),
        ({"direct_delivery": "on"}, "patron"),
        ({"ends_on": "2026-01-01"}, "ends_on"),
        ({"starts_on": "9999-12-31"}, "starts_on"),
        ({"call_number": "?NONE"}, "call_number"),
        ({"first_claim_days": "1000"}, "first_claim_days"),
    ],
)
def test_a_broken_rule_is_named_at_its_field(manager, period, changes, field):
    form = submit(manager, f"{add_url(period)}?like={period.pk}", **changes).context["form"]
    assert list(form.errors) == [field]
    assert Subscription.objects.count() == 1


def test_duplicate_copies_details_and_a_counter_gives_the_call_number(manager, period):
    Counter.objects.create(code="SHELF", name="Shelf", prefix="Z ", last_number=41)
    submit(manager, f"{add_url(period)}?like={period.pk}", call_number="?shelf")
    copy = Period.objects.get(subscription__copy_number=2)
    assert (copy.call_number, copy.vendor, copy.first_claim_days) == ("Z 42", period.vendor, 10)

    refreshed = submit(manager, url("edit_period", copy), call_number="?SHELF", action="refresh")
    assert refreshed.context["form"]["call_number"].value() == "Z 43"
    assert reloaded(copy).call_number == "Z 42"


def test_defaults_fill_the_next_new_subscription(manager, period):
    submit(manager, url("edit_period", period), note="usual", action="default")
    submit(manager, add_url(period))
    assert [(each.note, each.vendor.code) for each in Period.objects.order_by("pk")] == [
        ("", "NORD"),
        ("usual", "NORD"),
    ]


def test_a_new_period_closes_the_last_and_takes_over_its_expected_items(manager, period):
    items = open_year()
    check_in(items[7])
    changes = {
        "sublibrary": sublibrary("LAW").pk,
        "vendor": vendor("SUD").pk,
        "first_claim_days": 20,
    }
    submit(manager, url("new_period", period), starts_on="2027-07-01", **changes)
    assert reloaded(period).ends_on == date(2027, 6, 30)
    june, july, august = map(reloaded, items[5:8])
    assert [item.sublibrary.code for item in (june, july, august)] == ["MAIN", "LAW", "MAIN"]
    assert (july.period.vendor.code, july.expected_on) == ("SUD", date(2027, 7, 25))

    overlap = submit(manager, url("edit_period", period), ends_on="2027-07-01")
    assert "overlap" in overlap.context["form"].errors["ends_on"][0]
    too_early = submit(manager, url("new_period", period), starts_on="2027-07-01")
    assert "must start after" in too_early.context["form"].errors["starts_on"][0]


def test_a_change_reaches_expected_items_and_is_logged(manager, period):
    items = open_year()
    check_in(items[0])
    submit(manager, url("edit_period", period), call_number="Per 2")
    assert [reloaded(item).call_number for item in items[:2]] == ["Per 1", "Per 2"]
    entry = LogEntry.objects.first()
    assert (entry.system_note, entry.by[:7]) == ("Call number: Per 1 → Per 2", "manager")


def test_delete_is_refused_while_items_exist(manager, period):
    open_year()
    empty = subscribe(period.subscription.title).periods.get()
    assert "12 items belong" in messages_of(manager.post(url("delete_period", period)))[0]
    manager.post(url("delete_period", empty))
    assert list(Subscription.objects.all()) == [period.subscription]


def test_open_all_catches_up_before_it_opens_a_new_cycle(period):
    open_year()
    LibrarySettings.objects.update(copy_id_from_sequence=True)
    late = subscribe(period.subscription.title, starts_on=date(2027, 10, 1))
    assert open_all(late).items == 3
    assert {item.copy_id for item in late.items.all()} == {"2"}
    assert open_all(late).items == 24


def test_open_all_refuses_direct_delivery(period):
    with pytest.raises(Refusal, match="delivered directly"):
        open_all(subscribe(period.subscription.title, direct_delivery=True, patron=patron()))


def test_a_holdings_record_overrides_all_but_a_temporary_location(period):
    title = period.subscription.title
    temporary = subscribe(title, call_number="Display", temporary_location=True).periods.get()
    first, second = open_year()[:2]
    record = HoldingsRecord.objects.create(
        title=title, sublibrary=sublibrary("LAW"), call_number="K 1"
    )
    holdings.link(period, record)
    holdings.link(temporary, record)
    record.call_number = "K 2"
    holdings.save_record(record)
    places = [
        (item.sublibrary.code, item.call_number, item.holdings)
        for item in map(reloaded, (first, second))
    ]
    assert places == [("LAW", "K 2", record), ("MAIN", "Display", record)]
    holdings.link(reloaded(period), None)
    assert reloaded(first).holdings is None


def test_the_list_filters_by_vendor_expiry_and_routing(manager, period):
    other = subscribe(make_title("Other"), vendor=vendor("SUD"), ends_on=date(2027, 6, 30))
    RoutingList.objects.create(
        subscription=period.subscription, sequence=1, position=1, leader=patron()
    )

    def listed(**query):
        return [
            each.subscription
            for each in manager.get(reverse("subscription_list"), query).context["page"]
        ]

    assert (
        listed(vendor=vendor("SUD").pk)
        == listed(ends_by="2027-12-31")
        == listed(routing="no")
        == [other]
    )
    assert listed(routing="yes") == [period.subscription]
    assert listed(ends_by="soon") == []


def test_a_bulk_edit_changes_only_the_chosen_fields_of_all_or_none(manager, period):
    unclaimed = subscribe(make_title("Other"), vendor=None, claiming="N").periods.get()
    edit = {
        "period": [period.pk, unclaimed.pk],
        "apply": "",
        "first_claim_days": 5,
        "claiming": "Y",
    }
    refused = manager.post(
        reverse("bulk_edit"), edit | {"change": ["first_claim_days", "claiming"]}
    )
    assert "Other, Copy 1: Choose a vendor" in refused.context["form"].non_field_errors()[0]
    assert reloaded(period).first_claim_days == 10

    manager.post(reverse("bulk_edit"), edit | {"change": ["first_claim_days"]})
    assert list(Period.objects.order_by("pk").values_list("first_claim_days", "claiming")) == [
        (5, "Y"),
        (5, "N"),
    ]


def test_an_action_date_surfaces_on_the_desk_of_its_sublibrary(log_in, period):
    log_url = reverse("log", args=[period.subscription.title_id])
    client = log_in(Role.CLERK)
    submit(
        client,
        log_url,
        user_note="Ring them",
        action_date="2027-03-15",
        subscription=period.subscription_id,
    )
    submit(client, log_url, user_note="Not yet", action_date="2027-03-16", kind="vendor_note")
    assert ["Ring them" in client.get("/").text, "Not yet" in client.get("/").text] == [True, False]
    assert [
        each.user_note for each in client.get(log_url, {"kind": "vendor_note"}).context["page"]
    ] == ["Not yet"]
    assert "Ring them" not in log_in(Role.CLERK, "LAW").get("/").text


@pytest.mark.parametrize(
    ("page", "dates"),
    [("new_period", {"starts_on": "2029-01-01"}), ("edit_period", {"ends_on": "2028-12-31"})],
)
def test_closing_an_open_end_keeps_its_yearly_price(manager, period, page, dates):
    Period.objects.update(price=100)
    submit(manager, url(page, period), **dates)
    assert reloaded(period).price == 100
    assert reloaded(period).price_for == "year"


def test_a_holdings_record_is_deleted_only_once_unlinked(manager, period):
    record = HoldingsRecord.objects.create(title=period.subscription.title, sublibrary=sublibrary())
    delete = reverse("delete_holdings", args=[record.title_id, record.pk])
    holdings.link(period, record)
    assert "Unlink its subscriptions" in messages_of(manager.post(delete))[0]
    holdings.link(period, None)
    manager.post(delete)
    assert not HoldingsRecord.objects.exists()
