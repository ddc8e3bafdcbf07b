"""When claims fall due, and what a subscription's arrivals say about its delay."""

from datetime import date, timedelta
from math import ceil

from django.db.models import Max

from serials.models import Item, Period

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
    vendor = item.period.vendor if item.period else None
    days = vendor.claim_deadline_days if vendor else None
    return item.issue_date + timedelta(days) if days else None


def suggested_delay(period: Period) -> int | None:
    """Days within which nine in ten recent issues came unclaimed, plus a margin."""
    came = Item.objects.filter(subscription=period.subscription_id, arrived_on__isnull=False)
    recent = came.filter(claim_count=0, issue__predicted=True).order_by("-issue_date")
    dates = recent.values_list("issue_date", "arrived_on")[:ARRIVALS_CONSIDERED]
    delays = sorted((arrived - issued).days for issued, arrived in dates if arrived)
    if len(delays) < FEWEST_ARRIVALS:
        return None
    return min(max(delays[ceil(len(delays) * _SHARE_IN_TIME) - 1], 0) + _MARGIN_DAYS, 999)
