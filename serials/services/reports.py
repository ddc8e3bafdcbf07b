"""The figures of the reports. Each counts what lies between two days, both included."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from statistics import median
from typing import NamedTuple

from dateutil.rrule import MONTHLY, rrule
from django.db.models import Count, Exists, F, Max, OuterRef, Q, QuerySet
from django.utils import timezone

from library.models import LibrarySettings, Sublibrary
from serials.models import Claim, Item, Period, Vendor
from serials.models.item_status import SUBSCRIBED
from serials.models.items import ItemQuerySet
from serials.services.binding import BOUND
from serials.services.prices import COST_FIELDS, cost_of

# Aleph's rows may lack an arrival date, and the import's estimate is not marked as one.
_IMPORTED_ARRIVAL = Q(aleph_sequence__isnull=False, checked_in_at=None, arrived_on__isnull=False)


@dataclass(frozen=True)
class Scope:
    first: date
    last: date
    # None for all.
    sublibraries: set[int] | None = None

    def within(self, path: str = "sublibrary") -> Q:
        return Q() if self.sublibraries is None else Q(**{f"{path}__in": self.sublibraries})


class OnTime(NamedTuple):
    vendor: Vendor | None
    due: int
    on_time: int
    percent: float


class Claims(NamedTuple):
    vendor: Vendor | None
    issues: int
    sent: int


class Resolving(NamedTuple):
    vendor: Vendor | None
    claimed: int
    awaited: int
    arrived: int
    median_days: float | None


class Arrivals(NamedTuple):
    month: date
    issues: int


class Cost(NamedTuple):
    group: Vendor | Sublibrary | None
    periods: int
    unpriced: int
    currency: str
    cost: Decimal | None


def on_time(scope: Scope) -> list[OnTime]:
    # A vendor's promise moves the expected date, but only after a claim.
    kept = Q(arrived_on__lte=F("expected_on"), claim_count=0)
    counts = (
        _due(scope)
        .values_list("period__vendor")
        .annotate(Count("pk"), kept=Count("pk", filter=kept))
    )
    vendors = Vendor.objects.in_bulk()
    rows = [OnTime(vendors.get(pk), due, good, 100 * good / due) for pk, due, good in counts]
    return sorted(rows, key=lambda row: (-row.percent, str(row.vendor)))


def _due(scope: Scope) -> ItemQuerySet:
    due = _loose_issues(scope).filter(
        Q(expected_on__lt=timezone.localdate()) | Q(claim_count__gt=0),
        SUBSCRIBED,
        issue_date__range=(scope.first, scope.last),
        issue__predicted=True,
    )
    # Imported arrivals are left out, so the late issues of that time must be left out too.
    imported = Item.objects.filter(aleph_sequence__isnull=False)
    moved_on = imported.aggregate(day=Max("arrived_on", filter=_IMPORTED_ARRIVAL))["day"]
    if moved_on:
        due = due.exclude(aleph_sequence__isnull=False, issue_date__lte=moved_on)
    return due.exclude(state=Item.State.NOT_PUBLISHED).exclude(expected_on=None)


def _loose_issues(scope: Scope) -> ItemQuerySet:
    """Return the single issues that come by post, whether or not they have been bound since."""
    items = Item.objects.filter(scope.within(), extra_copy=False, issue__is_volume=False)
    return items.exclude(media_type=BOUND).exclude(_IMPORTED_ARRIVAL)


def claims(scope: Scope) -> list[Claims]:
    counts = _sent(scope).values_list("vendor").annotate(Count("item", distinct=True), Count("pk"))
    vendors = Vendor.objects.in_bulk()
    rows = [Claims(vendors.get(pk), issues, sent) for pk, issues, sent in counts]
    return sorted(rows, key=lambda row: (-row.sent, str(row.vendor)))


def _sent(scope: Scope) -> QuerySet[Claim]:
    sent = Claim.objects.filter(
        scope.within("item__sublibrary"),
        claimed_on__range=(scope.first, scope.last),
        item__extra_copy=False,
    )
    return sent.exclude(item__aleph_sequence__isnull=False, letter=None).order_by()


def resolving(scope: Scope) -> list[Resolving]:
    claimed, awaited, waits = Counter[int](), Counter[int](), defaultdict(list)
    owed = Exists(Item.objects.owed().filter(pk=OuterRef("item")))
    first_claims = _sent(scope).filter(number=1).annotate(owed=owed)
    for pk, sent, is_owed, came in first_claims.values_list(
        "vendor", "claimed_on", "owed", "item__arrived_on"
    ):
        claimed[pk] += 1
        awaited[pk] += is_owed
        if came and sent:
            waits[pk].append(max((came - sent).days, 0))
    vendors, medians = Vendor.objects.in_bulk(), {pk: median(days) for pk, days in waits.items()}
    rows = [
        Resolving(vendors.get(pk), count, awaited[pk], len(waits[pk]), medians.get(pk))
        for pk, count in claimed.items()
    ]
    return sorted(rows, key=lambda row: (-(row.median_days or 0), str(row.vendor)))


def arrivals(scope: Scope) -> list[Arrivals]:
    came = _loose_issues(scope).filter(arrived_on__range=(scope.first, scope.last))
    counts = Counter[date]()
    # By day, because SQLite would call back into Python for the month of every row.
    for day, count in came.values_list("arrived_on").annotate(Count("pk")):
        counts[(day or date.min).replace(day=1)] += count
    months = rrule(MONTHLY, scope.first.replace(day=1), until=scope.last)
    rows = [Arrivals(each.date(), counts[each.date()]) for each in months]
    return rows if counts else []


def cost_by_vendor(scope: Scope) -> list[Cost]:
    return _costs(scope, "vendor", Vendor.objects.in_bulk())


def cost_by_sublibrary(scope: Scope) -> list[Cost]:
    return _costs(scope, "sublibrary", Sublibrary.objects.in_bulk())


def _costs(
    scope: Scope, field: str, groups: dict[int, Vendor] | dict[int, Sublibrary]
) -> list[Cost]:
    """Return a row for each group and currency, with the library's own currency first."""
    own, shares = LibrarySettings.current().currency, defaultdict(list)
    periods = Period.objects.filter(scope.within(), starts_on__lte=scope.last).exclude(
        ends_on__lt=scope.first
    )
    for period in periods.order_by().only(field, "currency", *COST_FIELDS).iterator():
        group = getattr(period, f"{field}_id")
        shares[group, period.currency or own].append(cost_of(period, scope.first, scope.last))
    rows = []
    for (pk, currency), each in shares.items():
        priced = [share for share in each if share is not None]
        total = sum(priced, Decimal()) if priced else None
        rows.append(Cost(groups.get(pk), len(each), len(each) - len(priced), currency, total))
    return sorted(
        rows, key=lambda row: (row.currency != own, row.currency, -(row.cost or 0), str(row.group))
    )
