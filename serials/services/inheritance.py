"""What an expected item takes from its subscription, and a period from its holdings record."""

from datetime import date
from typing import Any

from library.models import LibrarySettings
from serials.models import HoldingsRecord, Item, Period, Subscription, claim_dates
from serials.services.locks import require_lock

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
SET_BY_HOLDINGS = ("sublibrary", "collection", "call_number_type", "call_number")


def set_by(record: HoldingsRecord) -> dict[str, Any]:
    """Return what a linked record sets on a period. One with no sublibrary leaves that alone."""
    values = {name: getattr(record, name) for name in SET_BY_HOLDINGS}
    return {name: value for name, value in values.items() if value or name != "sublibrary"}


def follow_holdings(period: Period) -> None:
    """Give a period the location of its holdings record, unless its own is temporary."""
    if period.holdings and not period.temporary_location:
        for name, value in set_by(period.holdings).items():
            setattr(period, name, value)


def details(period: Period, settings: LibrarySettings) -> dict[str, Any]:
    inherited = {name: getattr(period, name) for name in _INHERITED}
    if settings.copy_id_from_sequence:
        inherited["copy_id"] = str(period.subscription.copy_number)
    return inherited | {"subscription_id": period.subscription_id, "period_id": period.pk}


def new_item(subscription: Subscription, day: date, settings: LibrarySettings) -> Item:
    """An unsaved, expected item of this subscription for an issue of this date."""
    period = subscription.period_on(day)
    return Item(
        title_id=subscription.title_id,
        issue_date=day,
        expected_on=claim_dates.usual_arrival(day, period),
        **details(period, settings),
    )


def hand_down(subscription_id: int, before: dict[int, Period]) -> None:
    """Pass a change of periods on. What staff set on one item stays, unless it changed too."""
    subscription = Subscription.objects.prefetch_related("periods").get(pk=subscription_id)
    require_lock(subscription.title_id)
    settings = LibrarySettings.current()
    for item in Item.objects.filter(subscription=subscription):
        new = subscription.period_on(item.issue_date)
        old = before.get(item.period_id or 0, new)
        if item.arrived_on:
            if item.period_id != new.pk or old.holdings_id != new.holdings_id:
                Item.objects.filter(pk=item.pk).update(period=new, holdings=new.holdings_id)
            continue
        _take_over(item, old, new, settings)
        claim_dates.follow_change(item, item.issue_date, old)
        item.save()


def fall_back(period: Period, heir: Period) -> None:
    """Give the expected items of a period that is about to be deleted to another one."""
    require_lock(period.subscription.title_id)
    settings = LibrarySettings.current()
    for item in Item.objects.filter(period=period):
        _take_over(item, period, heir, settings)
        claim_dates.follow_change(item, item.issue_date, period)
        item.save()


def move(item: Item, subscription: Subscription | None, day: date) -> None:
    """Give the item this subscription and issue date, and the period that follows from them.

    While it has not arrived, it takes that period's details too. The caller saves it.
    """
    old, old_day = item.period, item.issue_date
    new = subscription.period_on(day) if subscription else None
    if old and new and old != new and not item.arrived_on:
        _take_over(item, old, new, LibrarySettings.current())
    item.subscription, item.period, item.issue_date = subscription, new, day
    claim_dates.follow_change(item, old_day, old)


def _take_over(item: Item, old: Period, new: Period, settings: LibrarySettings) -> None:
    old_details = details(old, settings)
    for name, value in details(new, settings).items():
        if value != old_details[name]:
            setattr(item, name, value)
    item.period = new
