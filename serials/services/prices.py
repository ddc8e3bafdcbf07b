"""What a period costs between two days."""

from calendar import isleap
from datetime import date
from decimal import ROUND_HALF_UP, Decimal


def to_cents(amount: Decimal) -> Decimal:
    return amount.quantize(Decimal("0.01"), ROUND_HALF_UP)


def cost_between(
    price: Decimal, starts_on: date, ends_on: date | None, first: date, last: date
) -> Decimal:
    """The price is spread over the period's days, or over each year's if the end is open."""
    first, last = max(first, starts_on), min(last, ends_on or last)
    if ends_on:
        return to_cents(price * _days(first, last) / _days(starts_on, ends_on))
    shares = (
        price
        * _days(max(first, date(year, 1, 1)), min(last, date(year, 12, 31)))
        / (365 + isleap(year))
        for year in range(first.year, last.year + 1)
    )
    return to_cents(sum(shares, Decimal()))


def _days(first: date, last: date) -> int:
    return max((last - first).days + 1, 0)
