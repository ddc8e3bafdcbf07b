"""Loads a row of subscriptions: its title, its copies or one period, and its prediction."""

from collections.abc import Iterator
from copy import copy
from datetime import date
from functools import partial
from itertools import count, islice
from typing import Any

from django.db.models import Max
from django.utils import timezone
from django.utils.translation import gettext as _

from library.models import ItemStatus, LibrarySettings, Sublibrary
from serials.exchange.spreadsheets import prices
from serials.exchange.spreadsheets.rows import Row
from serials.models import Period, Subscription, Title
from serials.services import subscriptions
from serials.services.importing import history
from serials.services.importing.codes import configured
from serials.services.importing.spreadsheets import prediction
from serials.services.importing.spreadsheets.fields import checked, read_fields
from serials.services.importing.spreadsheets.loading import Loading
from serials.services.importing.spreadsheets.patrons import patron_in
from serials.services.importing.spreadsheets.titles import copy_number, title_of
from serials.services.importing.spreadsheets.vendors import vendor_of

MOST_COPIES = 99


def load_subscription(loading: Loading) -> None:
    title = title_of(loading)
    copies, number = loading.row.whole_number("row.copies", MOST_COPIES), copy_number(loading)
    added: list[Subscription] = []
    if copies != 0 and number is not None:
        if copies not in (None, 1):
            raise loading.row.fault("row.copies", _("A row with a copy number is one copy."))
        added = _numbered_copy(loading, title, number)
    elif copies != 0:
        added = _unnumbered_copies(loading, title, copies or 1)
    if added or loading.is_new(title):
        prediction.load_prediction(loading, title)
    for subscription in added:
        prediction.load_own_starts(loading, subscription)


def _unnumbered_copies(loading: Loading, title: Title, wanted: int) -> list[Subscription]:
    """Match the row's copies with those that are there or were deleted, and add the rest."""
    sublibrary = read_fields(loading, "period", Period, only="sublibrary").get("sublibrary")
    where = sublibrary.pk if sublibrary else None
    places = (history.sheet_copy(where, place) for place in count(1))
    keys = list(islice((key for key in places if not loading.is_in_this_file(title, key)), wanted))
    unused = _unused_copies(loading, title, where)
    added, model = [], None
    for key in keys:
        if subscription := next(unused, None):
            loading.use(subscription, "subscriptions")
        elif loading.was_imported_before(title, key):
            loading.leave_out(title, "subscriptions")
            loading.remember(title, key)
            continue
        else:
            model = model or _period(loading)
            period = copy(model)
            subscription = subscriptions.add_subscription(title, period, by=loading.run.by)
            added.append(subscription)
            loading.use(subscription, "subscriptions", created=True)
            loading.use(period, "periods", created=True)
            loading.remember(title, history.location(subscription.pk, period.sublibrary_id))
        loading.remember(
            title,
            key,
            history.copy(subscription.copy_number),
            history.location(subscription.pk, where),
        )
    return added


def _unused_copies(
    loading: Loading, title: Title, sublibrary_id: int | None
) -> Iterator[Subscription]:
    """Yield the copies that no row has taken, and that are or were in the sublibrary, if any."""
    for each in title.subscriptions.all():
        if not loading.is_used(each) and (
            not sublibrary_id
            or each.periods.filter(sublibrary=sublibrary_id).exists()
            or history.has_seen(title, history.location(each.pk, sublibrary_id))
        ):
            yield each


def _numbered_copy(loading: Loading, title: Title, number: int) -> list[Subscription]:
    subscription = title.subscriptions.filter(copy_number=number).first()
    stored = _stored_period(loading, subscription) if subscription else None
    key = history.sheet_period(number, loading.row.date("period.starts_on"))
    if not stored and loading.was_imported_before(title, key):
        loading.leave_out(title, "periods")
        return []
    is_new = not subscription
    subscription = subscription or title.subscriptions.create(copy_number=number)
    loading.use(subscription, "subscriptions", created=is_new)
    period = stored or _add_period(loading, subscription)
    loading.use(period, "periods", created=not stored)
    location = history.location(subscription.pk, period.sublibrary_id)
    loading.remember(title, key, history.copy(number), location)
    return [subscription] if is_new else []


def _add_period(loading: Loading, subscription: Subscription) -> Period:
    period = _period(loading)
    period.subscription = subscription
    if not loading.row["period.sequence"]:
        period.sequence = (subscription.periods.aggregate(last=Max("sequence"))["last"] or 0) + 1
    elif subscription.periods.filter(sequence=period.sequence).exists():
        raise loading.row.fault("period.sequence", _("An earlier row has this period."))
    subscriptions.save_period(period, by=loading.run.by)
    return period


def _stored_period(loading: Loading, subscription: Subscription) -> Period | None:
    """Find the period with the row's number, or else one that shares days with the row."""
    unused = [each for each in subscription.periods.all() if not loading.is_used(each)]
    if sequence := read_fields(loading, "period", Period, only="sequence"):
        return next((each for each in unused if each.sequence == sequence["sequence"]), None)
    start = loading.row.date("period.starts_on") or date.min
    end = loading.row.date("period.ends_on") or date.max
    sharing = (
        each for each in unused if max(start, each.starts_on) <= min(end, each.ends_on or date.max)
    )
    return next(sharing, None)


def _price(row: Row) -> dict[str, Any]:
    if not (row["period.price"] or row["period.currency"]):
        return {}
    own = LibrarySettings.current().currency
    stated = row.read("period.currency", partial(prices.currency, own=own)) or ""
    read = partial(prices.price, own=own, stated=stated, header=row.headers["period.price"])
    amount, currency = row.read("period.price", read) or (None, stated)
    field = Period._meta.get_field("price")
    return {"price": checked(row, "period.price", field, amount), "currency": currency}


def _check_price_days(row: Row, period: Period) -> None:
    first, last = period.price_from, period.price_until
    if (first or last) and not (first and last and first <= last):
        mend = _("The days that a price was agreed for need a first and a last, in that order.")
        raise row.fault("period.price_until" if first else "period.price_from", mend)
    if period.price_basis == Period.PriceFor.PERIOD and not period.price_days:
        mend = _("A price for the period needs an end. Give one, or write “year”.")
        raise row.fault("period.price_for", mend)


def _period(loading: Loading) -> Period:
    row = loading.row
    values = read_fields(loading, "period", Period, besides=("patron", "price", "currency"))
    values |= _price(row)
    period = Period(**values, vendor=vendor_of(loading), patron=patron_in(loading, "period.patron"))
    if "starts_on" not in values:
        days = [timezone.localdate(), period.ends_on, row.date("next.date")]
        period.starts_on = min(filter(None, days)).replace(month=1, day=1)
    if "claiming" not in values and not period.vendor:
        period.claiming = Period.Claiming.NO
    if "sublibrary" not in values:
        first = Sublibrary.objects.order_by("pk").first()
        period.sublibrary = first or configured(Sublibrary, "MAIN", loading.report)
    if "item_status" not in values:
        period.item_status = ItemStatus.objects.first() or configured(
            ItemStatus, "01", loading.report
        )
    if period.ends_on and period.ends_on < period.starts_on:
        raise row.fault("period.ends_on", _("The subscription cannot end before it starts."))
    _check_price_days(row, period)
    if period.claiming == Period.Claiming.YES and not period.vendor:
        raise row.fault("vendor.name", _("Choose a vendor, or set “Send claims” to No."))
    if period.direct_delivery and not period.patron:
        raise row.fault("period.patron", _("Direct delivery needs a patron."))
    return period
