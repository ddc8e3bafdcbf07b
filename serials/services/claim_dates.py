"""This module suggests the days to wait before a first claim, from a subscription's arrivals."""

from math import ceil

from django.db.models import Window
from django.db.models.functions import RowNumber

from serials.models import Item, Period

ARRIVALS_CONSIDERED, FEWEST_ARRIVALS = 24, 5
_SHARE_IN_TIME, _MARGIN_DAYS = 0.9, 3


def suggested_delays(periods: list[Period]) -> dict[Period, int | None]:
    delays: dict[int | None, list[int]] = {period.subscription_id: [] for period in periods}
    came = Item.objects.filter(subscription__in=delays, claim_count=0, issue__predicted=True)
    place = Window(RowNumber(), partition_by="subscription", order_by="-issue_date")
    recent = came.exclude(arrived_on=None).alias(place=place).filter(place__lte=ARRIVALS_CONSIDERED)
    for copy, issued, arrived in recent.values_list("subscription", "issue_date", "arrived_on"):
        delays[copy].append(((arrived or issued) - issued).days)
    return {period: _sufficient(delays[period.subscription_id]) for period in periods}


def _sufficient(delays: list[int]) -> int | None:
    """Return the days within which nine in ten issues came, plus a margin, or None if too few."""
    if len(delays) < FEWEST_ARRIVALS:
        return None
    usual = sorted(delays)[ceil(len(delays) * _SHARE_IN_TIME) - 1]
    return min(max(usual, 0) + _MARGIN_DAYS, 999)
