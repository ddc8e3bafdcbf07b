"""When claims fall due, and what a subscription's arrivals say about its delay."""

from datetime import date, timedelta
from math import ceil

from django.db.models import Max, Window
from django.db.models.functions import RowNumber

from serials.models import Item, Period, Vendor

DEADLINE_WARNING = timedelta(days=14)
ARRIVALS_CONSIDERED, FEWEST_ARRIVALS = 24, 5
_SHARE_IN_TIME, _MARGIN_DAYS = 0.9, 3


def next_claim_on(item: Item) -> date | None:
    period = item.period
    if not (period and item.claim_count):
        return None
    intervals = [period.second_claim_days, period.third_claim_days, period.later_claim_days]
    so_far = intervals[: item.claim_count]
    last: date | None = item.claims.aggregate(day=Max("claimed_on"))["day"]
    return last + timedelta(so_far[-1]) if last and all(so_far) else None


def claim_deadline(item: Item) -> date | None:
    return deadline_for(item.issue_date, item.period.vendor if item.period else None)


def deadline_for(issue_date: date, vendor: Vendor | None) -> date | None:
    days = vendor.claim_deadline_days if vendor else None
    return issue_date + timedelta(days) if days else None


def suggested_delays(periods: list[Period]) -> dict[Period, int | None]:
    delays: dict[int | None, list[int]] = {period.subscription_id: [] for period in periods}
    came = Item.objects.filter(subscription__in=delays, claim_count=0, issue__predicted=True)
    place = Window(RowNumber(), partition_by="subscription", order_by="-issue_date")
    recent = came.exclude(arrived_on=None).alias(place=place).filter(place__lte=ARRIVALS_CONSIDERED)
    for copy, issued, arrived in recent.values_list("subscription", "issue_date", "arrived_on"):
        delays[copy].append(((arrived or issued) - issued).days)
    return {period: _sufficient(delays[period.subscription_id]) for period in periods}


def _sufficient(delays: list[int]) -> int | None:
    """Days within which nine in ten issues came, plus a margin."""
    if len(delays) < FEWEST_ARRIVALS:
        return None
    usual = sorted(delays)[ceil(len(delays) * _SHARE_IN_TIME) - 1]
    return min(max(usual, 0) + _MARGIN_DAYS, 999)
