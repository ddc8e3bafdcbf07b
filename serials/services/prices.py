"""What a period's price pays for as its dates change, and what it costs between two days.

Nothing here changes an amount. Only what the amount is for is ever settled.
"""

from calendar import isleap
from datetime import date
from decimal import ROUND_HALF_UP, Decimal

from django.utils.translation import gettext as _

from library.errors import Refusal
from serials.models import Period

# The fields of a period that `cost_of` reads.
COST_FIELDS = ("price", "price_for", "price_from", "price_until", "starts_on", "ends_on")


def settle(period: Period, stored: Period | None) -> None:
    """Decide what the price of a period that is about to be saved is for."""
    if stored and not period.price_for and period.price == stored.price:
        period.price_for = stored.price_basis
    period.price_for = period.price_basis
    is_for_period = period.price_for == Period.PriceFor.PERIOD
    if not is_for_period or period.price_days == (period.starts_on, period.ends_on):
        period.price_from = period.price_until = None
    if is_for_period and not period.price_days:
        # The end has been cleared, so the price stays that of the days which the period had.
        if not (stored and stored.ends_on and stored.price_days):
            raise Refusal(
                _("A price for this period needs its last day. Give one, or choose “a year”."),
                field="price_for",
            )
        period.price_from, period.price_until = stored.starts_on, stored.ends_on


def split(last: Period, following: Period) -> None:
    """Prepare two periods so that a price is not paid twice when one cuts the other short.

    Call it while `last` still has its old end. Each part then costs its share of the days that
    the price was agreed for. A following period that has a price of its own is left alone.
    """
    last.price_for = last.price_basis
    if not (days := last.price_days):
        return
    cuts_short = last.covers(following.starts_on)
    if cuts_short:
        last.price_from, last.price_until = days
    is_copied = (following.price, following.currency, following.price_basis) == (
        last.price,
        last.currency,
        last.price_for,
    )
    runs_on = cuts_short or following.starts_on <= days[1] or not following.ends_on
    if is_copied and runs_on and not following.price_until:
        following.price_from, following.price_until = days


def cost_of(period: Period, first: date, last: date) -> Decimal | None:
    """Return what the period's days from `first` to `last` cost, or None if it has no price."""
    if period.price is None:
        return None
    first, last = max(first, period.starts_on), min(last, period.ends_on or last)
    if days := period.price_days:
        return _share(period.price, _days(first, last), _days(*days))
    return cost_between(period.price, period.starts_on, None, first, last)


def to_cents(amount: Decimal) -> Decimal:
    return amount.quantize(Decimal("0.01"), ROUND_HALF_UP)


def cost_between(
    price: Decimal, starts_on: date, ends_on: date | None, first: date, last: date
) -> Decimal:
    """Spread a price over a period's days, or over each calendar year's if there is no end."""
    first, last = max(first, starts_on), min(last, ends_on or last)
    if ends_on:
        return _share(price, _days(first, last), _days(starts_on, ends_on))
    shares = (
        price
        * _days(max(first, date(year, 1, 1)), min(last, date(year, 12, 31)))
        / (365 + isleap(year))
        for year in range(first.year, last.year + 1)
    )
    return to_cents(sum(shares, Decimal()))


def _share(price: Decimal, days: int, of_days: int) -> Decimal:
    return to_cents(price * days / of_days)


def _days(first: date, last: date) -> int:
    return max((last - first).days + 1, 0)
