"""A row of subscriptions: its title, its copies or one period of a copy, and its prediction."""

from copy import copy
from datetime import date
from functools import partial
from typing import Any

from django.db.models import Max, Q
from django.utils import timezone
from django.utils.translation import gettext as _

from library.models import ItemStatus, LibrarySettings, Sublibrary
from serials.exchange.spreadsheets import prices
from serials.exchange.spreadsheets.rows import Row
from serials.models import LogEntry, Period, Subscription, Title
from serials.services import subscriptions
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
    # On a rerun nothing is added, and a pattern that staff have removed stays away.
    if added or loading.is_new(title):
        prediction.load_prediction(loading, title)
    for subscription in added:
        prediction.load_own_starts(loading, subscription)


def _unnumbered_copies(loading: Loading, title: Title, count: int) -> list[Subscription]:
    """Each row takes one of the copies that are there, and only then adds one."""
    there = title.subscriptions.all()
    if sublibrary := read_fields(loading, "period", Period, only="sublibrary").get("sublibrary"):
        # The log remembers where a copy was before staff moved it.
        logged = LogEntry.objects.filter(title=title, sublibrary=sublibrary)
        there = there.filter(
            Q(periods__sublibrary=sublibrary) | Q(pk__in=logged.values("subscription"))
        ).distinct()
    taken = [each for each in there if not loading.is_used(each)][:count]
    for subscription in taken:
        loading.use(subscription, "subscriptions")
    if len(taken) == count:
        return []
    model, added = _period(loading), []
    for _each in range(count - len(taken)):
        period = copy(model)
        added.append(subscriptions.add_subscription(title, period, by=loading.run.by))
        loading.use(added[-1], "subscriptions", created=True)
        loading.use(period, "periods", created=True)
    return added


def _numbered_copy(loading: Loading, title: Title, number: int) -> list[Subscription]:
    subscription, is_new = title.subscriptions.get_or_create(copy_number=number)
    loading.use(subscription, "subscriptions", created=is_new)
    if not is_new and (stored := _stored_period(loading, subscription)):
        loading.use(stored, "periods")
        return []
    period = _period(loading)
    period.subscription = subscription
    if not loading.row["period.sequence"]:
        period.sequence = (subscription.periods.aggregate(last=Max("sequence"))["last"] or 0) + 1
    elif subscription.periods.filter(sequence=period.sequence).exists():
        raise loading.row.fault("period.sequence", _("An earlier row has this period."))
    note = _("Subscription added") if is_new else _("New period from %(date)s")
    subscriptions.save_period(period, changes=note % {"date": period.starts_on}, by=loading.run.by)
    loading.use(period, "periods", created=True)
    return [subscription] if is_new else []


def _stored_period(loading: Loading, subscription: Subscription) -> Period | None:
    """The period with the row's number, else one that shares days with it."""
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
    if period.claiming == Period.Claiming.YES and not period.vendor:
        raise row.fault("vendor.name", _("Choose a vendor, or set “Send claims” to No."))
    if period.direct_delivery and not period.patron:
        raise row.fault("period.patron", _("Direct delivery needs a patron."))
    return period
