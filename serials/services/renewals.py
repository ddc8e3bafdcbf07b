"""Subscriptions that run out: renewing them, or cancelling them."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from copy import copy
from datetime import date, timedelta
from decimal import Decimal

from dateutil.relativedelta import relativedelta
from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.db.models import (
    DateField,
    DurationField,
    ExpressionWrapper,
    IntegerField,
    Max,
    Subquery,
    Value,
)
from django.db.models.functions import Cast
from django.utils import timezone
from django.utils.formats import date_format, number_format
from django.utils.translation import gettext as _

from library.errors import Refusal
from library.forms import LATEST_DATE
from library.models import LibrarySettings
from serials.models import Period
from serials.models.subscriptions import PeriodQuerySet
from serials.services.locks import changing
from serials.services.renewals_items import open_items
from serials.services.subscriptions import save_period

DAYS_LISTED_AFTER_THE_END = 90


def expiring(periods: PeriodQuerySet) -> PeriodQuerySet:
    """The notice is read by a subquery, which saves the Desk a query."""
    today = timezone.localdate()
    days = Cast("renewal_notice_days", IntegerField())
    notice = ExpressionWrapper(days * timedelta(1), DurationField())
    horizon = LibrarySettings.objects.values(day=Cast(Value(today) + notice, DateField()))
    soon = periods.filter(
        cancelled=False,
        ends_on__gte=today - timedelta(DAYS_LISTED_AFTER_THE_END),
        ends_on__lte=Subquery(horizon),
    )
    return soon.latest_of_each().order_by("ends_on", "pk")


def renew(
    prices: Mapping[Period, Decimal | None], months: int, *, by: User | None = None
) -> list[Period]:
    """Follow each period with a new one, and return those. One that has a successor is left."""
    with changing(*{period.subscription.title_id for period in prices}):
        own_currency, renewed = LibrarySettings.current().currency, []
        for last in _fresh(prices).latest_of_each():
            with _naming(last):
                period = _following(last, months, prices[last])
                note = _("Renewed from %(first)s to %(last)s") % {
                    "first": date_format(period.starts_on),
                    "last": date_format(period.ends_on or LATEST_DATE),
                }
                _save(period, note, own_currency, by)
            renewed.append(period)
        open_items(renewed, by=by)
    return renewed


def _following(last: Period, months: int, price: Decimal | None) -> Period:
    if not last.ends_on:
        raise Refusal(_("Its end is open, so it needs no renewal."))
    if last.cancelled:
        raise Refusal(_("It is cancelled. First untick “Will not be renewed” on its own page."))
    if last.ends_on >= LATEST_DATE - relativedelta(months=months):
        raise Refusal(_("It would run beyond %(date)s.") % {"date": date_format(LATEST_DATE)})
    period = copy(last)
    period.pk, period._state.adding, period.price = None, True, price
    period.sequence = last.subscription.periods.aggregate(last=Max("sequence"))["last"] + 1
    period.starts_on = last.ends_on + timedelta(1)
    period.ends_on = period.starts_on + relativedelta(months=months, days=-1)
    return period


def cancel(
    periods: Collection[Period], ends_on: date | None = None, *, by: User | None = None
) -> int:
    """Each runs to its end, or to this day if it has none. Returns how many were changed."""
    with changing(*{period.subscription.title_id for period in periods}):
        own_currency, count = LibrarySettings.current().currency, 0
        latest = set(_fresh(periods).latest_of_each().values_list("pk", flat=True))
        for period in _fresh(periods).exclude(cancelled=True, ends_on__isnull=False):
            with _naming(period):
                if period.pk not in latest:
                    raise Refusal(_("It has been renewed meanwhile."))
                period.cancelled = True
                last_day = period.ends_on or _close(period, ends_on)
                note = _("Cancelled, ending on %(date)s") % {"date": date_format(last_day)}
                _save(period, note, own_currency, by)
            count += 1
    return count


def _close(period: Period, day: date | None) -> date:
    if not day:
        raise Refusal(_("Its end is open, so it needs a last day."), field="ends_on")
    if day < period.starts_on:
        message = _("It cannot end before it starts on %(date)s.")
        raise Refusal(message % {"date": date_format(period.starts_on)}, field="ends_on")

    period.ends_on = day
    return day


def _fresh(periods: Collection[Period]) -> PeriodQuerySet:
    chosen = Period.objects.filter(pk__in=[period.pk for period in periods])
    return chosen.select_related("subscription").order_by("pk")


def _save(period: Period, note: str, own_currency: str, by: User | None) -> None:
    if period.price is not None:
        Period._meta.get_field("price").run_validators(period.price)
        note = _("%(change)s; price %(price)s %(currency)s") % {
            "change": note,
            "price": number_format(period.price, 2),
            "currency": period.currency or own_currency,
        }
    save_period(period, changes=note, by=by)


@contextmanager
def _naming(period: Period) -> Iterator[None]:
    """Says which of many subscriptions a refusal is about."""
    try:
        yield
    except (Refusal, ValidationError) as error:
        message = _("%(title)s, %(copy)s: %(reason)s Nothing was saved.") % {
            "title": period.subscription.title,
            "copy": period.subscription,
            "reason": " ".join(getattr(error, "messages", [str(error)])),
        }
        raise Refusal(message, field=getattr(error, "field", None)) from error
