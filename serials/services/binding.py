"""Binding a volume's issues into one barcoded item, and back."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any

from django.contrib.auth.models import User
from django.db.models import Count, Exists, F, Min, OuterRef, Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from circulation.models import Loan
from library.errors import Refusal
from serials.models import Issue, Item, Period, Trip
from serials.models.items import ItemQuerySet
from serials.services import barcodes, log
from serials.services.descriptions import description_of
from serials.services.issue_index import numbers_covered
from serials.services.locks import changing

# Aleph's material code for a bound volume.
BOUND = "ISSBD"
_LOOSE = Q(state__in=Item.ON_SHELF, bound_in=None)


def bindable(items: ItemQuerySet) -> ItemQuerySet:
    return items.filter(
        issue__is_volume=False, extra_copy=False, subscription__isnull=False
    ).exclude(media_type=BOUND)


def ready_volumes(items: ItemQuerySet) -> QuerySet[Any, dict[str, Any]]:
    """Volumes with two loose issues or more, of which none is still to come in good time."""
    today = timezone.localdate()
    binding_copies = Period.objects.latest_of_each().filter(binds=True, keep_months=None)
    to_come = Q(state=Item.State.EXPECTED, expected_on__gte=today) | Q(
        expected_on=None, issue_date__year=today.year
    )
    return (
        bindable(items)
        .filter(subscription__in=binding_copies.values("subscription"), bound_in=None)
        .values("subscription", volume=F("issue__volume"))
        .annotate(
            loose=Count("pk", filter=_LOOSE),
            to_come=Count("pk", filter=to_come),
            first=Min("issue_date"),
        )
        .filter(loose__gte=2, to_come=0)
        .order_by("first", "subscription", "volume")
    )


def is_lacking(item: Item) -> bool:
    return item.state not in (*Item.ON_SHELF, Item.State.NOT_PUBLISHED)


def bind(
    parts: Sequence[Item], *, description: str = "", barcode: str = "", by: User | None = None
) -> Item:
    if len(parts) < 2:
        raise Refusal(_("Tick at least two loose issues to bind."))
    with changing(parts[0].title_id):
        items = Item.objects.filter(pk__in=[part.pk for part in parts]).in_issue_order()
        parts = list(items.select_related("issue"))
        for part in parts:
            if not part.is_on_shelf:
                raise Refusal(
                    _("%(issue)s is not on the shelf as a loose issue.") % {"issue": part.issue}
                )
        if out := items.filter(is_out()).first():
            raise Refusal(
                _("%(issue)s is on loan or on routing. Return it first.") % {"issue": out.issue}
            )
        issue = spanning(parts)
        issue.description = description or issue.description
        issue.save()
        volume = _like(parts[-1], issue, barcode)
        barcodes.ensure_barcode(volume)
        barcodes.save_with_barcode(volume)
        items.update(bound_in=volume)

        log.record("item.bound", volume, by, count=len(parts))
    return volume


def is_out() -> Q:
    loans = Loan.objects.filter(item=OuterRef("pk"), returned_at=None)
    return Q(Exists(loans)) | Q(Exists(Trip.objects.filter(item=OuterRef("pk"), ended_on=None)))


def spanning(parts: Sequence[Item]) -> Issue:
    """An unsaved issue that runs from the first of these to the last."""
    first, last = parts[0].issue, parts[-1].issue
    values = {}
    for code in "abi":
        if code in first.values:
            ends = (
                first.values[code].split("/")[0],
                last.values.get(code, first.values[code]).split("/")[-1],
            )
            values[code] = (
                first.values[code]
                if first.values[code] == last.values.get(code)
                else "-".join(dict.fromkeys(ends))
            )
    lowest = "b" if "b" in values else "a"
    if lowest in values and len({part.issue.volume for part in parts}) == 1:
        values[lowest] = _with_gaps(parts) or values[lowest]
    issue = Issue(
        title=first.title,
        pattern=first.pattern,
        values=values,
        date=first.date,
        predicted=False,
        is_volume=True,
    )
    issue.description = description_of(issue)
    return issue


def _with_gaps(parts: Sequence[Item]) -> str:
    """Such as 6,10-11; nothing unless the parts have plain numbers on one or two levels."""
    covered = [each for part in parts for each in numbers_covered(part.issue.values)]
    if not all(0 < len(each) <= 2 and each[-1].isdecimal() for each in covered):
        return ""
    numbers = sorted({int(each[-1]) for each in covered})
    runs = [
        [n for _place, n in run]
        for _key, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])
    ]
    return ",".join("-".join(map(str, dict.fromkeys([run[0], run[-1]]))) for run in runs)


def _like(part: Item, issue: Issue, barcode: str) -> Item:
    volume = Item.objects.get(pk=part.pk)
    volume.pk, volume._state.adding = None, True
    volume.issue, volume.barcode, volume.media_type, volume.state = (
        issue,
        barcode,
        BOUND,
        Item.State.ARRIVED,
    )
    volume.aleph_sequence = volume.expected_on = volume.next_claim_on = volume.checked_in_at = None
    volume.claim_count, volume.note = 0, ""
    return volume


def unbind(volume: Item, *, by: User | None = None) -> None:
    with changing(volume.title_id):
        if Item.objects.filter(is_out(), pk=volume.pk).exists():
            raise Refusal(
                _("%(issue)s is on loan or on routing. Return it first.") % {"issue": volume.issue}
            )
        log.record("item.unbound", volume, by)
        volume.loans.update(item=volume.parts.in_issue_order().first())
        volume.parts.update(bound_in=None)
        issue = volume.issue
        volume.delete()
        Issue.objects.filter(pk=issue.pk, items=None).delete()
