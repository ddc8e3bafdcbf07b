"""Subscriptions that run out: renewing them, or cancelling them."""

from collections.abc import Collection, Mapping
from copy import copy
from datetime import date, timedelta
from decimal import Decimal

from dateutil.relativedelta import relativedelta
from django.contrib.auth.models import User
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
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from library.errors import Refusal
from library.forms import LATEST_DATE
from library.models import LibrarySettings
from serials.models import Period, Title
from serials.models.subscriptions import PeriodQuerySet
from serials.services import log
from serials.services.catching_up import catch_up
from serials.services.forecasts import forecasts_of, with_forecasts
from serials.services.locks import changing, require_lock
from serials.services.opening import Opened, Opener, open_titles_until
from serials.services.subscriptions import naming, store_period

DAYS_LISTED_AFTER_THE_END = 90


def expiring(periods: PeriodQuerySet) -> PeriodQuerySet:
    """Keep the uncancelled last periods that end within the notice or have just ended."""
    # The notice is read by a subquery, which saves the Desk a query.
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
    prices: Mapping[Period, Decimal | None],
    months: int,
    *,
    price_for: Mapping[Period, str] | None = None,
    by: User | None = None,
) -> list[Period]:
    """Follow each period that has no successor with a new one, and return the new ones.

    A price is for what `price_for` names. Otherwise it is for a year where the last price was,
    and else for the whole new period.
    """
    with changing(*{period.subscription.title_id for period in prices}):
        own_currency, renewed = LibrarySettings.current().currency, []
        for last in _fresh(prices).latest_of_each():
            with naming(last):
                period = _following(last, months)
                period.price, period.price_from, period.price_until = prices[last], None, None
                period.price_for = (price_for or {}).get(last) or last.price_basis
                if period.price is not None:
                    Period._meta.get_field("price").run_validators(period.price)
                store_period(period)
            _log_renewal(period, own_currency, by)
            renewed.append(period)
        _open_items(renewed, by)
    return renewed


def _log_renewal(period: Period, own_currency: str, by: User | None) -> None:
    data: dict[str, object] = {"first": period.starts_on, "last": period.ends_on}
    action = "subscription.renewed"
    if period.price is not None:
        action = (
            "subscription.renewed_at_price" if period.price_days else "subscription.renewed_yearly"
        )
        data |= {"price": Decimal(period.price), "currency": period.currency or own_currency}
    log.record(action, period, by, **data)


def _following(last: Period, months: int) -> Period:
    if not last.ends_on:
        raise Refusal(_("Its end is open, so it needs no renewal."))
    if last.cancelled:
        raise Refusal(_("It is cancelled. First untick “Will not be renewed” on its own page."))
    if last.ends_on >= LATEST_DATE - relativedelta(months=months):
        raise Refusal(_("It would run beyond %(date)s.") % {"date": date_format(LATEST_DATE)})
    period = copy(last)
    period.pk, period._state.adding = None, True
    period.sequence = last.subscription.periods.aggregate(last=Max("sequence"))["last"] + 1
    period.starts_on = last.ends_on + timedelta(1)
    period.ends_on = period.starts_on + relativedelta(months=months, days=-1)
    return period


def cancel(
    periods: Collection[Period], ends_on: date | None = None, *, by: User | None = None
) -> int:
    """Mark periods as not to be renewed, close open ends on `ends_on`, and count those changed."""
    with changing(*{period.subscription.title_id for period in periods}):
        count = 0
        latest = set(_fresh(periods).latest_of_each().values_list("pk", flat=True))
        for period in _fresh(periods).exclude(cancelled=True, ends_on__isnull=False):
            with naming(period):
                if period.pk not in latest:
                    raise Refusal(_("It has been renewed meanwhile."))
                period.cancelled = True
                period.ends_on = period.ends_on or _last_day(period, ends_on)
                store_period(period)
            log.record("subscription.cancelled", period, by, date=period.ends_on)
            count += 1
    return count


def _last_day(period: Period, day: date | None) -> date:
    if not day:
        raise Refusal(_("Its end is open, so it needs a last day."), field="ends_on")
    if day < period.starts_on:
        message = _("It cannot end before it starts on %(date)s.")
        raise Refusal(message % {"date": date_format(period.starts_on)}, field="ends_on")
    return day


def _fresh(periods: Collection[Period]) -> PeriodQuerySet:
    chosen = Period.objects.filter(pk__in=[period.pk for period in periods])
    return chosen.select_related("subscription").order_by("pk")


def _open_items(renewed: list[Period], by: User | None) -> None:
    """Give renewed subscriptions their items in every cycle that is open or has begun by today."""
    require_lock(*{period.subscription.title_id for period in renewed})
    today = timezone.localdate()
    _join_opened_cycles(renewed, by)
    if lapsed := [period for period in renewed if period.starts_on <= today]:
        open_titles_until([period.subscription.title_id for period in lapsed], today, Opened())
        # Opening leaves out a copy that began within the cycle.
        _join_opened_cycles(lapsed, by)


def _join_opened_cycles(renewed: list[Period], by: User | None) -> None:
    """Add the items of issues that are open already, from each renewal's first day on."""
    opener = Opener(Opened(), by)
    starts = {period.subscription_id: period.starts_on for period in renewed}
    titles = Title.objects.filter(pk__in={period.subscription.title_id for period in renewed})
    for title in with_forecasts(titles):
        forecasts = forecasts_of(title, opener.settings)
        for subscription in title.subscriptions.all():
            if subscription.pk in starts:
                catch_up(subscription, opener, forecasts, since=starts[subscription.pk])
