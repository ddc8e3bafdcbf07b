"""What an item takes from its subscription, when it is opened and while it is expected."""

from datetime import date, timedelta
from typing import Any

from library.models import LibrarySettings
from serials.models import Item, Period, Subscription
from serials.services.claim_dates import next_claim_on

_INHERITED = (
    "sublibrary_id",
    "collection_id",
    "item_status_id",
    "call_number_type",
    "call_number",
    "second_call_number_type",
    "second_call_number",
    "temporary_location",
    "holdings_id",
    "item_statistic",
    "copy_id",
    "remote_storage",
)


def details(period: Period, settings: LibrarySettings) -> dict[str, Any]:
    inherited = {name: getattr(period, name) for name in _INHERITED}
    if settings.copy_id_from_sequence:
        inherited["copy_id"] = str(period.subscription.copy_number)
    return inherited | {"subscription_id": period.subscription_id, "period_id": period.pk}


def expected_arrival(issue_date: date, period: Period) -> date:
    return issue_date + timedelta(period.first_claim_days)


def hand_down(subscription_id: int, before: dict[int, Period]) -> None:
    """Pass a change of periods on. What staff set on one item stays, unless it changed too."""
    subscription = Subscription.objects.prefetch_related("periods").get(pk=subscription_id)
    settings = LibrarySettings.current()
    for item in Item.objects.filter(subscription=subscription):
        new = subscription.period_on(item.issue_date)
        old = before.get(item.period_id or 0, new)
        if item.arrived_on:
            if item.period_id != new.pk or old.holdings_id != new.holdings_id:
                Item.objects.filter(pk=item.pk).update(period=new, holdings=new.holdings_id)
            continue
        old_details = details(old, settings)
        for name, value in details(new, settings).items():
            if value != old_details[name]:
                setattr(item, name, value)
        if item.expected_on == expected_arrival(item.issue_date, old):
            item.expected_on = expected_arrival(item.issue_date, new)
        item.period = new
        item.next_claim_on = next_claim_on(item)
        item.save()
