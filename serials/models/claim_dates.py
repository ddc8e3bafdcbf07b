"""When an item is expected, and when each claim for it falls due.

An item stores two dates. `expected_on` is the vendor's latest promise, else what staff typed, else
the issue date plus the subscription's days to a first claim. `next_claim_on` is the last claim's
date plus the interval that follows it. A claim is due once both allow it, and any `doubt` about
the prediction has run out.
"""

from datetime import date, timedelta
from typing import TYPE_CHECKING

from django.db.models import Max, Q, TextChoices
from django.utils.formats import date_format
from django.utils.translation import gettext_lazy as _

from serials.models.item_status import expected_before
from serials.models.subscriptions import Period
from serials.models.vendors import Vendor

if TYPE_CHECKING:
    from serials.models.items import Item

DEADLINE_WARNING = timedelta(days=14)


class Doubt(TextChoices):
    """Why a batch does not claim an item yet, although it may be late."""

    UNCONFIRMED = "unconfirmed", _("Its date is a guess, and no later issue has come")
    OTHER_DATE = "other_date", _("The arrivals point to another date")
    OTHER_NUMBER = "other_number", _("The arrivals point to other numbers")
    NO_ROOM = "no_room", _("The dates of the arrivals leave no room for it")


CONTRADICTED = (Doubt.OTHER_DATE, Doubt.OTHER_NUMBER, Doubt.NO_ROOM)


def usual_arrival(issue_date: date, period: Period | None) -> date:
    return issue_date + timedelta(period.first_claim_days if period else 0)


def promised_arrival(item: "Item") -> date | None:
    latest = item.claims.exclude(new_expected_on=None).last()
    return latest.new_expected_on if latest else None


def likely_arrival(item: "Item") -> date:
    """The issue date, or the expected date where the vendor or staff have put that off."""
    usual = usual_arrival(item.issue_date, item.period)
    return item.expected_on if item.expected_on and item.expected_on > usual else item.issue_date


def follow_change(item: "Item", old_issue_date: date, old_period: Period | None) -> None:
    """Set both dates after the item was given another issue date or period. The caller saves it.

    A promise stands. A date that staff typed moves with the issue date, but not with the period.
    """
    has_moved = usual_arrival(old_issue_date, old_period) != usual_arrival(
        item.issue_date, item.period
    )
    if item.expected_on and has_moved and not promised_arrival(item):
        if item.expected_on == usual_arrival(old_issue_date, old_period):
            item.expected_on = usual_arrival(item.issue_date, item.period)
        else:
            item.expected_on += item.issue_date - old_issue_date
    item.next_claim_on = end_of_interval(item)


def end_of_interval(item: "Item") -> date | None:
    """When the wait after the last claim ends. An interval of 0 ends all later claims."""
    period = item.period
    if not (period and item.claim_count):
        return None
    intervals = [period.second_claim_days, period.third_claim_days, period.later_claim_days]
    so_far = intervals[: item.claim_count]
    last: date | None = item.claims.aggregate(day=Max("claimed_on"))["day"]
    return last + timedelta(so_far[-1]) if last and all(so_far) else None


def claim_due_on(item: "Item") -> date | None:
    """The first day on which a batch claims the item, or None if none will."""
    period = item.period
    if not (
        item.is_owed and item.expected_on and period and period.claiming == Period.Claiming.YES
    ):
        return None
    days = [item.expected_on + timedelta(1)]
    for applies, day in ((item.claim_count, item.next_claim_on), (item.doubt, item.doubted_until)):
        if applies and not day:
            return None
        days += [day] if applies and day else []
    return max(days)


def why_it_waits(doubt: str, until: date | None, today: date) -> str:
    """Word a doubt for as long as it holds a claim back."""
    if not doubt or (until and until <= today):
        return ""
    names = {"reason": Doubt(doubt).label, "day": until and date_format(until)}
    if until:
        return _("%(reason)s, so its claim waits until %(day)s.") % names
    return _("%(reason)s, so its claim waits.") % names


def waiting_on(day: date) -> Q:
    """Items whose claim a doubt holds back on this day."""
    return ~Q(doubt="") & (Q(doubted_until=None) | Q(doubted_until__gt=day))


def due_by(day: date) -> Q:
    """Among owed items, those whose `claim_due_on` is this day or earlier."""
    in_turn = Q(claim_count=0) | Q(next_claim_on__lte=day)
    return Q(in_turn, ~waiting_on(day), expected_before(day), period__claiming=Period.Claiming.YES)


def deadline_for(issue_date: date, vendor: Vendor | None) -> date | None:
    """The last day on which the vendor accepts a claim."""
    days = vendor.claim_deadline_days if vendor else None
    return issue_date + timedelta(days) if days else None
